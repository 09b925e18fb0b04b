// A parser that cannot be stopped halfway is not started on a text that would exhaust the heap.
import { inMiB, limits } from '../../../util/limits';
import { count } from '../../../util/words';
import { SyntaxProblem } from '../syntax-problem';

export function checkLength(text: string): void {
  const most = limits.yamlOrTomlBytes;
  if (text.length > most) throw new SyntaxProblem(`it is past the limit of ${inMiB(most)} for YAML and TOML`, most);
}

export function checkMarks(text: string, marks: RegExp, name: string): void {
  if (text.length <= limits.dataMarks) return;
  const finder = new RegExp(marks, 'g');
  for (let found = 1; finder.test(text); found++) {
    if (found > limits.dataMarks)
      throw new SyntaxProblem(`it is past the limit of ${count(limits.dataMarks, name)}`, finder.lastIndex - 1);
  }
}
