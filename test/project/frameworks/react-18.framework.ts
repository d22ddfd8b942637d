import { React, renderToPipeableStream } from "../../../fixtures/frameworks/react-18/index.ts";
import { testStreaming } from "../../simulated-tab/streaming-spec.ts";

testStreaming(React, renderToPipeableStream, 18);
