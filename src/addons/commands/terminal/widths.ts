// xterm.js has the widths of Unicode 6, where an emoji takes one column. Terminals and programs now give it two.
import type { IUnicodeVersionProvider } from '@xterm/headless';

const NARROW_BELOW = 0x300;
const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const EMOJI = /(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u;
const EAST_ASIAN =
  /[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3040-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

function wcwidth(codePoint: number): 0 | 1 | 2 {
  if (codePoint < NARROW_BELOW) return codePoint < 0x20 || (codePoint >= 0x7f && codePoint < 0xa0) ? 0 : 1;
  const character = String.fromCodePoint(codePoint);
  return NO_WIDTH.test(character) ? 0 : EMOJI.test(character) || EAST_ASIAN.test(character) ? 2 : 1;
}

export const currentWidths: IUnicodeVersionProvider = {
  version: 'current',
  wcwidth,
  // The lowest bit says that it joins the cell before it, and the next two are the width of that cell.
  charProperties(codePoint, preceding) {
    const [width, widthBefore] = [wcwidth(codePoint), (preceding >> 1) & 3];
    return width === 0 && widthBefore > 0 ? (widthBefore << 1) | 1 : width << 1;
  },
};
