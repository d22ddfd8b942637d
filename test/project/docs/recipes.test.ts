import { testRecipes } from "./recipes.ts";

testRecipes(false);
