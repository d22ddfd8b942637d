import { testRecipes } from "../docs/recipes.ts";

testRecipes(true);
