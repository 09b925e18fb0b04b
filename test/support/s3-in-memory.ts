// An S3 server on loopback for what s3rver cannot hold: any key, every header, tags and ACLs.
import { once } from 'node:events';
import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { clientFor } from './s3';

const STORED =
  /^(content-(type|encoding|disposition|language)|cache-control|expires|x-amz-(meta-.*|website-redirect-location|storage-class|server-side-encryption.*|checksum-(crc|sha).*))$/;
const PAGE = 1000;

const element = (name, ...content) => `<${name}>${content.flat().join('')}</${name}>`;
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const unescaped = (text) =>
  text.replace(/&(\w+);/g, (_, name) => ({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" })[name]);
const contentsOf = (xml, name) =>
  [...xml.matchAll(new RegExp(`<${name}(?: [^>]*)?(?:/>|>([^]*?)</${name}>)`, 'g'))].map(
    ([, content]) => content ?? '',
  );
const inByteOrder = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

export const failure = (status, code) => ({ status, body: element('Error', element('Code', code)) });
export const PRIVATE = [['owner', 'FULL_CONTROL']];
export const PUBLIC = [...PRIVATE, ['http://acs.amazonaws.com/groups/global/AllUsers', 'READ']];

function listing(objects, query) {
  const [prefix, delimiter, token] = ['prefix', 'delimiter', 'continuation-token'].map((name) => query.get(name) ?? '');
  const cutOf = (key) => (delimiter ? key.indexOf(delimiter, prefix.length) + 1 : 0);
  const after = Buffer.from(token, 'hex').toString();
  const keys = [...objects.keys()].filter((key) => key.startsWith(prefix));
  const rest = [...new Set(keys.map((key) => key.slice(0, cutOf(key) || undefined)))]
    .filter((name) => inByteOrder(name, after) > 0)
    .sort(inByteOrder);
  const page = rest.slice(0, Math.min(PAGE, Number(query.get('max-keys') ?? PAGE)));
  const encodes = query.get('encoding-type') === 'url';
  const spell = (name) => (encodes ? encodeURIComponent(name).replaceAll('%20', '+') : escaped(name));
  return element(
    'ListBucketResult',
    encodes ? element('EncodingType', 'url') : '',
    element('IsTruncated', page.length < rest.length),
    page.length < rest.length ? element('NextContinuationToken', Buffer.from(page.at(-1)).toString('hex')) : '',
    page.map((name) =>
      cutOf(name)
        ? element('CommonPrefixes', element('Prefix', spell(name)))
        : element('Contents', element('Key', spell(name))),
    ),
  );
}

function grantOf([who, permission]) {
  const [type, field] = who.startsWith('http:') ? ['Group', 'URI'] : ['CanonicalUser', 'ID'];
  const grantee = `<Grantee xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="${type}">`;
  return element('Grant', grantee, element(field, who), '</Grantee>', element('Permission', permission));
}

const ON_OBJECT = {
  GET(object, { headers: asked }) {
    if (object.headers['x-amz-server-side-encryption-customer-algorithm']) return failure(400, 'InvalidRequest');
    const shown = Object.entries(object.headers).filter(
      ([name]) => !name.startsWith('x-amz-checksum-') || asked['x-amz-checksum-mode'],
    );
    if (object.tags.length > 0) shown.push(['x-amz-tagging-count', object.tags.length]);
    return { headers: Object.fromEntries(shown), body: Buffer.from(object.body, 'latin1') };
  },
  HEAD: (object, request) => ON_OBJECT.GET(object, request),
  'GET tagging': ({ tags }) => ({
    body: element(
      'Tagging',
      element(
        'TagSet',
        tags.map(([key, value]) => element('Tag', element('Key', escaped(key)), element('Value', escaped(value)))),
      ),
    ),
  }),
  'PUT tagging'(object, { body }) {
    object.tags = contentsOf(body, 'Tag').map((tag) =>
      ['Key', 'Value'].map((name) => unescaped(contentsOf(tag, name)[0])),
    );
  },
  'GET acl': ({ acl }) => ({
    body: element(
      'AccessControlPolicy',
      element('Owner', element('ID', 'owner')),
      element('AccessControlList', acl.map(grantOf)),
    ),
  }),
  'PUT acl'(object, { body }) {
    object.acl = contentsOf(body, 'Grant').map((grant) => [
      contentsOf(grant, 'ID')[0] ?? contentsOf(grant, 'URI')[0],
      contentsOf(grant, 'Permission')[0],
    ]);
  },
};

function answer(bucket, request) {
  const { action, key, query, headers, body } = request;
  if (action === 'LIST') return { body: listing(bucket.objects, query) };
  if (Buffer.byteLength(key) > 1024) return failure(400, 'KeyTooLongError');
  if (action === 'DELETE') return (bucket.objects.delete(key), { status: 204 });
  if (action === 'PUT') {
    const stored = Object.fromEntries(Object.entries(headers).filter(([name]) => STORED.test(name)));
    return bucket.put(key, { body, headers: stored, tags: [...new URLSearchParams(headers['x-amz-tagging'])] });
  }
  return bucket.objects.has(key) ? ON_OBJECT[action](bucket.objects.get(key), request) : failure(404, 'NoSuchKey');
}

/** Tests read and write `objects` directly. Bodies are Latin-1, so that any bytes survive. */
export async function startS3InMemory() {
  const server = http.createServer(async (incoming, response) => {
    // Not with `URL`, which would resolve the `..` in a key.
    const [path, search] = incoming.url.split('?');
    const [key, query] = [decodeURIComponent(path.slice('/bucket/'.length)), new URLSearchParams(search)];
    const part = ['tagging', 'acl'].filter((name) => query.has(name));
    const action = query.has('list-type') ? 'LIST' : [incoming.method, ...part].join(' ');
    const request = {
      action,
      key,
      query,
      headers: incoming.headers,
      body: (await buffer(incoming)).toString('latin1'),
    };
    bucket.requests.push(`${action} ${key}`);
    const { status = 200, headers = {}, body = '' } = bucket.intercept(request) || answer(bucket, request) || {};
    response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(body) }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const bucket = {
    client: clientFor(server.address().port),
    port: server.address().port,
    objects: new Map(),
    requests: [],
    /** What it gives is answered instead. */
    intercept: () => undefined,
    put(key, { body = `body of ${encodeURIComponent(key)}`, headers = {}, tags = [], acl = PRIVATE } = {}) {
      bucket.objects.set(key, { body, headers, tags, acl });
    },
    keys: () => [...bucket.objects.keys()].sort(),
    picture: () => structuredClone(Object.fromEntries(bucket.objects)),
    stop: () => server.close().closeAllConnections(),
  };
  return bucket;
}
