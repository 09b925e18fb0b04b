import { yaml } from '../../util/libraries';
import { SyntaxProblem } from './yaml-source';

/** `# text` is a comment. `#text` after something on its line is a name or a value that YAML would cut off. */
export function checkComments(text: string): void {
  if (!/[ \t]#\S/.test(text)) return;
  let [offset, inScalar] = [0, false];
  for (const token of new (yaml().Lexer)().lex(text)) {
    const isMarker = ['\x02', '\x18', '\x1f'].includes(token);
    if (!inScalar && /^#\S/.test(token) && text.slice(text.lastIndexOf('\n', offset) + 1, offset).trim() !== '') {
      throw new CutOffText(
        'YAML cuts off "#" and what follows as a comment. For a comment, put a space after the "#"',
        offset,
      );
    }
    inScalar = token === '\x1f';
    if (!isMarker) offset += token.length;
  }
}

export class CutOffText extends SyntaxProblem {}
