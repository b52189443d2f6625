const server = require("http").createServer((request, response) => {
  const route = /^\/users\/([^/]+)$/.exec(new URL(request.url, "http://localhost").pathname);
  if (request.method !== "GET" || !route) return response.writeHead(404).end();
  const body = JSON.stringify({ id: decodeURIComponent(route[1]), name: "Ada", tags: ["a", "b"] });
  const headers = { "Content-Type": "application/json", "Content-Length": Buffer.byteLength(body) };
  response.writeHead(200, headers).end(body);
});
const [host, port] = process.argv[2].split(":");
server.listen(port, host);
