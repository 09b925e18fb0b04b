// Stands in for `rclone rcd` on a store such as Drive, which cannot be run here: a directory may have two entries
// of one name, and what rclone has listed it remembers until its cache is cleared. The listings are in store.json.
const fs = require('node:fs');
const http = require('node:http');
const { json } = require('node:stream/consumers');

let cache = {};
const listing = (directory) => (cache[directory] ??= JSON.parse(fs.readFileSync('store.json'))[directory])?.map(itemOf);
const itemOf = (name) => ({ Name: name.replace('/', ''), IsDir: name.endsWith('/'), Size: name === 'doc' ? -1 : 0 });

const CALLS = {
  '/operations/fsinfo': () => ({
    Root: '',
    Features: { CanHaveEmptyDirectories: true, DuplicateFiles: true, DirCacheFlush: true },
  }),
  '/fscache/clear': () => (cache = {}),
  '/core/stats': () => ({}),
  '/operations/list': ({ remote }) => (listing(remote) ? { list: listing(remote) } : { error: 'directory not found' }),
  '/operations/stat': ({ remote }) => {
    const [, directory = '', name] = /^(?:(.*)\/)?(.*)$/.exec(remote);
    return { item: listing(directory)?.find(({ Name, IsDir }) => Name === name && !IsDir) ?? null };
  },
};

const server = http.createServer(async (request, response) => {
  const answer = CALLS[request.url](await json(request));
  response.writeHead(answer.error ? 404 : 200).end(JSON.stringify(answer));
});
server.listen(0, '127.0.0.1', () => {
  fs.writeFileSync('port', String(server.address().port));
  console.error(`NOTICE: Serving remote control on http://127.0.0.1:${server.address().port}/`);
});
