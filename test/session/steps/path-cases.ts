import type { QueryParams } from "passerby";

export const PAGES = { "/users/7": "", "/users/": "", "/caf%C3%A9": "", "/a%2Fb": "" };

/** Whether `assertPath` holds at a URL. `refutePath` must say the opposite. */
export const CASES: [holds: boolean, url: string, path: string | RegExp, queryParams?: QueryParams][] = [
  [true, "/users/7?tab=1#top", "/users/7"],
  [false, "/users/7", "/users"],
  [false, "/users/7", "/users/7/"],
  [false, "/users/7", "/Users/7"],
  [true, "/users/7", "/users/*"],
  [true, "/users/7", "/*/7"],
  [false, "/users/7", "/*"],
  [false, "/users/", "/users/*"],
  [true, "/users/7", /^\/users\/\d+$/],
  [false, "/users/7?edit", /edit/],
  [true, "/caf%C3%A9", "/café"],
  [false, "/a%2Fb", "/a/b"],
  [true, "/users/7", "http://localhost/users/7"],
  [false, "/users/7", "https://other.test/users/7"],
  [true, "/users/7?a=1&b=2", "/users/7?b=2&a=1"],
  [false, "/users/7?a=1", "/users/7?a=2"],
  [false, "/users/7#top", "/users/7#end"],
  [true, "/users/7?a=1&b=x+y", "/users/7", { b: "x y", a: 1 }],
  [false, "/users/7?a=1&b=2", "/users/7", { a: 1 }],
  [false, "/users/7?a=1", "/users/7", { a: 1, b: 2 }],
  [false, "/users/7?a=1", "/users/7", {}],
  [false, "/users/7?a=1&a=2", "/users/7", { a: 1 }],
  [false, "/users/7?a=1", "/other", { a: 1 }],
  [true, "/users/7?f[name]=Sam&f[on]=true", "/users/7", { f: { name: "Sam", on: true } }],
  [true, "/users/7?a=1&a=2&b[]=1&b[]=2&c[0]=1&c[1]=2", "/users/7", { a: [1, 2], b: [1, 2], c: [1, 2] }],
  [false, "/users/7?a[]=1&a[]=2", "/users/7", { a: [2, 1] }],
];
