/** A parameter of Content-Disposition at `/file`, and the name that it gives. `npm run test:browser` asks Chromium too. */
export const DOWNLOAD_NAMES = [
  ['filename="log 10:20.txt"', "log 10_20.txt"],
  ['filename="a*b?c<d>e|f~g.txt"', "a_b_c_d_e_f~g.txt"],
  ['filename="orders 01/02/2024.txt"', "orders 01_02_2024.txt"],
  ['filename="../../etc/passwd"', "_.._etc_passwd"],
  ['filename="...a...txt."', "a...txt"],
  ['filename="~a~"', "_a_"],
  ['filename=" a.txt "', "a.txt_"],
  ['filename="a\\"b.txt"', "a_b.txt"],
  ['filename="/"', "download"],
  ['filename="a%E2%80%8Bb%E2%80%AEc.txt"', "a_b_c.txt"],
  ['filename="=?iso-8859-1?Q?caf=E9.txt?="', "café.txt"],
  ['filename="caf%E9.txt"', "file"],
  ["filename*=Shift_JIS''%93%FA%96%7B.txt", "日本.txt"],
  ["filename*=iso-8859-1'en'caf%E9%80.txt", "café€.txt"],
  ["filename*=bogus''a.txt; filename=b.txt", "b.txt"],
  ["filename*=UTF-8''%FF.txt; filename=b.txt", "b.txt"],
  ["filename*=utf-8''e%CC%81%2541.txt", "é%41.txt"],
];

export const downloadApp = (parameter: string) => (request, response) =>
  request.url === "/"
    ? response.setHeader("content-type", "text/html").end("<a href=/file>Get</a>")
    : response
        .writeHead(200, {
          "content-type": "application/octet-stream",
          "content-disposition": `attachment; ${parameter}`,
        })
        .end("x");
