import { expect } from 'chai';
import fc from 'fast-check';
import { withoutEscapeSequences } from '../../../src/addons/commands/escape-sequences';
import { Screen } from '../../../src/addons/commands/terminal/screen';
import { holds } from '../../support/property';
import { slowed } from '../../support/slowdown';

const stripped = (text) => withoutEscapeSequences(Buffer.from(text)).toString();

describe('stripping escape sequences', () => {
  it('leaves the text that xterm.js shows', () => {
    const payload = fc.stringMatching(/^[ -~é]{0,12}$/);
    const sequence = fc.oneof(
      fc.tuple(fc.constantFrom('\x1b[', '\x9b'), fc.stringMatching(/^[0-9;:]{0,9}[m\x18]$/)),
      fc.tuple(fc.constantFrom('\x1b]8;;', '\x9d0;'), payload, fc.constantFrom('\x07', '\x1b\\', '\x9c')),
      fc.tuple(
        fc.constantFrom('\x1bPz', '\x1b_', '\x1b^', '\x1bX'),
        fc.stringMatching(/^[ -~]{0,9}$/),
        fc.constant('\x1b\\'),
      ),
      fc.tuple(
        fc.constantFrom(
          '\x1b(B',
          '\x1b7',
          '\x1b=',
          '\x1b[?25l',
          '\x1b[2 q',
          '\x1b[>4;2m',
          '\x1b\x1b[m',
          '\x1b[3\x1b[m',
        ),
      ),
    );
    const piece = fc.oneof(
      sequence.map((parts) => parts.join('')),
      fc.stringMatching(/^[ -~é£Û日]{1,6}$/),
    );
    return holds(300, fc.array(piece), async (pieces) => {
      const [text, screen] = [`${pieces.join('')}.`, new Screen({ columns: 200, rows: 2 })];
      screen.show(Buffer.from(text));
      await screen.caughtUp();
      expect(stripped(text)).to.equal(screen.text().lines);
    });
  });

  it('takes out a whole link and a curly underline', () => {
    expect(stripped('see \x1b]8;;file:///a_(b)+c\x07\x1b[4:3mnotes\x1b[m\x1b]8;;\x07 now')).to.equal('see notes now');
  });

  it('swallows nothing after a sequence that does not end', () => {
    for (const start of ['\x1b]0;title', '\x1bPdata\x07', '\x1b[31', '\x1b', '\x1b_'])
      expect(stripped(`${start}\nSECRET \x1b[1mbold\x1b]0;t\x07`)).to.equal(`${start}\nSECRET bold`);
  });

  it('keeps bytes that are not UTF-8', () => {
    expect([...withoutEscapeSequences(Buffer.from('\xff\x9b1m\x1b[m\xc2', 'latin1'))]).to.deep.equal([
      0xff, 0x9b, 0x31, 0x6d, 0xc2,
    ]);
  });

  it('takes linear time on sequences that never end', function () {
    this.timeout(slowed(10_000));
    for (const unit of ['\x1b]', '\x9d', '\x1bPa', '\x1b[1;\n']) {
      const bytes = Buffer.from(unit.repeat(1_000_000));
      expect(withoutEscapeSequences(bytes).equals(bytes)).to.equal(true);
    }
  });
});
