import { expect } from 'chai';
import { attempt, inWorkspace } from '../../support/direct';
import { write } from '../../support/sandbox';

/** What both negatives say of a file with this content: 'passes', or their messages. */
function verdictOn(content, text, variables = {}) {
  write({ f: content });
  return inWorkspace(
    async (workspace) => {
      const messages = [];
      for (const subject of ['file "f" should not', 'no file matching "f*" should'])
        messages.push((await attempt(workspace, `${subject} contain "${text}"`))?.message);
      expect(messages[0] === undefined, String(messages)).to.equal(messages[1] === undefined);
      return messages[0] ?? 'passes';
    },
    { variables },
  );
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (one) => one.codePointAt(0)).buffer);

describe('forbidden text', () => {
  it('is found in wide text that was appended at any byte', async () => {
    const encoders = [utf16, (text) => utf16(text).swap16(), utf32, (text) => utf32(text).swap32()];
    for (const encode of encoders) {
      for (const start of ['a', 'ab', 'abc']) {
        const log = (text) => Buffer.concat([Buffer.from(start), encode(text)]);
        for (const text of ['SECRET', 'SEC<regexp:R\\w+/>'])
          expect(await verdictOn(log('SECRET'), text)).to.match(/in the encoding UTF-(16|32)/);
        expect(await verdictOn(log('пароль\n'), 'пароль')).to.match(/in the encoding UTF-(16|32)/);
        expect(await verdictOn(log('SECRET'), 'SECRETS')).to.equal('passes');
      }
    }
    const joined = Buffer.concat([utf16('\ufeffa').swap16(), utf16('SECRET')]);
    expect(await verdictOn(joined, 'SECRET')).to.include('in the encoding UTF-16LE');
  });

  it('cannot be ruled out by an escape past ASCII in an unknown code page', async () => {
    const cp1251 = Buffer.from('key \xef\xe0\xf0', 'latin1');
    for (const expression of ['[\\x{400}-\\x{4ff}]', '\\p{Cyrillic}', '\\x{20ac}', '\\u20ac', 'key \\p{Cyrillic}'])
      expect(await verdictOn(cp1251, `<regexp:${expression}/>`), expression).to.include('cannot be told');
    expect(await verdictOn(cp1251, 'secret<regexp:\\p{L}/>')).to.equal('passes');
    for (const expression of ['\\x{41}\\x42', '\\\\pq'])
      expect(await verdictOn(cp1251, `<regexp:${expression}/>`), expression).to.equal('passes');
  });

  it("takes a variable's value as one plain text, also in \\Q…\\E and before a count", async () => {
    const V = 'a-b.(c';
    for (const [expression, found, lacking] of [
      ['\\Q$V\\E', V, 'a-bx(c'],
      ['\\Q[$V]\\E\\d', `[${V}]1`, `${V}1`],
      ['\\Q$V\\Ex', `${V}x`, V],
      ['\\Q$OTHER $V', `$OTHER ${V}`, V],
      ['x${V}?y', 'xy', 'xa-b.(y'],
      ['x$V{2}', `x${V}${V}`, `x${V}c`],
      ['x[$V*]y', 'x*y', 'x:y'],
    ]) {
      expect(await verdictOn(found, `<regexp:${expression}/>`, { V }), expression).to.include('should not contain');
      expect(await verdictOn(lacking, `<regexp:${expression}/>`, { V }), expression).to.equal('passes');
    }
  });

  it('is found with CRLF where its lines come from a variable', async () => {
    expect(await verdictOn('one\r\ntwo', '$N', { N: 'one\ntwo' })).to.include('with CRLF line endings');
  });
});
