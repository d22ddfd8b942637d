// The floor: the same requests on a kept connection, and a parse of each page. Nothing else.
import { parse } from "parse5";
import { Client } from "undici";

export function floor(origin) {
  const client = new Client(origin);
  async function send(path, expected, options) {
    const response = await client.request({ path, method: "GET", ...options });
    if (response.statusCode !== expected) throw new Error(`${path} answered ${response.statusCode}`);
    return [await response.body.text(), response.headers];
  }
  const get = async (path, headers) => parse((await send(path, 200, { headers }))[0]);
  const post = async (path, fields, headers) =>
    (await send(path, 303, { method: "POST", headers, body: `_csrf=token1&${fields}` }))[1];

  return {
    async flow({ SIGN_IN, USER }) {
      await get("/");
      await get("/sign-in");
      const headers = { cookie: (await post("/sign-in", SIGN_IN))["set-cookie"].split(";")[0] };
      await get("/dashboard", headers);
      await get("/users/new", headers);
      await post("/users", USER, headers);
      await get("/users/1", headers);
    },
    async table({ rows, fields }) {
      await get(`/orders/${rows}`);
      await post(`/orders/${rows}`, fields);
      await get(`/orders/${rows}?shipped`);
    },
  };
}
