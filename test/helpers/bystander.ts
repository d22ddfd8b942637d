import { createServer } from "node:http";
import { HTML } from "./faults.ts";
import { serve } from "./serve.ts";

/** A second server, which counts the connections made to it. */
export async function bystander() {
  const seen = { connections: 0, headers: [] as Record<string, unknown>[] };
  const server = createServer((request, response) => {
    seen.headers.push(request.headers);
    response.writeHead(200, HTML).end("<h1>Elsewhere</h1>");
  }).on("connection", () => seen.connections++);
  return { origin: await serve(server), seen };
}
