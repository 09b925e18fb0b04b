// Holds what the running step has captured so far.
import { FsUsageError, FailedWarning, FsAssertionError, setMessage } from '../../util/errors';
import { decodeRaw } from '../../util/raw-text';
import { quote, shorten, count, visible, nearest } from '../../util/words';
import { failure } from '../../match/report/failure';
import { valuesOf, type Hit } from '../../match/text/captures';
import { decodeDeclared } from '../../match/text/encodings';
import type { ExpectedText } from '../../match/text/expected-text';
import { foldText } from '../../match/text/line-endings';
import { captureNamesIn } from '../../match/text/placeholders';
import { readWhole, type Source } from '../../match/text/source';
import type { Workspace } from '../../workspace/workspace';
import type { Role } from '.';

class Captures {
  /** Without a value where the placeholder's own text was there, which some checks accept. */
  pending = new Map<string, { value?: string; where: string }>();
  /** A step such as `within` runs another inside it. */
  depth = 0;
}

function refuseMisuse(workspace: Workspace, texts: string[], name: string, role: Role): void {
  if (role === 'negative')
    throw new FsUsageError(`A negative check has no text to capture as ${name}. Write <regexp:…/> instead.`);
  workspace.requireFreeVariable(name, 'captured');
  const reference = new RegExp(String.raw`(?<!\\)\$(?:${name}\b|\{${name}\})`);
  if (!workspace.madeVariables.has(name) && texts.some((text) => reference.test(text)))
    throw new FsUsageError(
      `$${name} gets its value once this step has passed. Within it, write <capture:${name}/> again: it is the same text everywhere.`,
    );
}

/** Says so, where a text has an unknown variable that is close to a captured one. */
function describeTypo(workspace: Workspace, texts: string[]): string | undefined {
  const captured = workspace.variablesOfKind('captured').map(([name]) => name);
  const known = new Set([...workspace.variables.names, ...Object.keys(process.env), 'FILE']);
  for (const [, name] of texts.flatMap((text) => [...text.matchAll(/(?<!\\)\$\{?([A-Za-z_]\w*)/g)])) {
    const meant = known.has(name!)
      ? undefined
      : (nearest(name!, captured) ?? captured.find((one) => name!.startsWith(one)));
    if (meant)
      return `$${name} is no variable, so it stands for itself. Did you mean \${${meant}}? If not, write <regexp:\\$/>${name}.`;
  }
  return undefined;
}

function hintsFor(workspace: Workspace, texts: string[], { message }: Error): string[] {
  const isMismatch = /<capture:|the pattern/.test(message) && !message.includes('exactly one entry');
  const bare = isMismatch && /<capture:(\w+)\/>/.exec(texts.join('\n'))?.[1];
  return [
    describeTypo(workspace, texts),
    bare && `<capture:${bare}/> matches letters, digits, "_" and "-". For more, write as in <capture:${bare}:.+/>.`,
  ].filter((hint): hint is string => !!hint);
}

export async function runCapturing(
  workspace: Workspace,
  texts: string[],
  role: Role,
  run: () => unknown,
): Promise<unknown> {
  const names = role === 'action' ? [] : texts.flatMap(captureNamesIn);
  for (const name of names) refuseMisuse(workspace, texts, name, role);
  const captures = workspace.state(Captures);
  const before = new Map(captures.pending);
  captures.depth++;
  try {
    const result = await run();
    const missed = names.find((name) => !captures.pending.has(name));
    if (missed !== undefined)
      throw new FsUsageError(`Nothing can be captured where <capture:${missed}/> stands. Write <regexp:…/> instead.`);
    if (captures.depth > 1) return result;
    const typo = role === 'negative' && describeTypo(workspace, texts);
    if (typo) workspace.warn(typo);
    for (const [name, { value }] of captures.pending)
      if (value !== undefined) workspace.defineVariable(name, value, 'captured');
    captures.pending.clear();
    return result;
  } catch (error) {
    captures.pending = before;
    if (captures.depth === 1 && error instanceof FsAssertionError && !(error instanceof FailedWarning))
      setMessage(error, [error.message, ...hintsFor(workspace, texts, error)].join('\n\n'));
    throw error;
  } finally {
    captures.depth--;
  }
}

/** Fails where a name already stands for another text in this step. False where the pattern does not match. */
export function capture(workspace: Workspace, hit: Hit): boolean {
  const { pattern, fitting = [] } = hit;
  if (fitting.length > 1)
    throw failure(
      `${quote(pattern.source)} captures, so it must stand for exactly one entry, and ${count(fitting.length, 'entry', 'entries')} fit`,
      fitting.map((name) => `  ${visible(name)}`),
    );
  const { pending } = workspace.state(Captures);
  const known = new Map(
    [...pending].flatMap(([name, { value }]) => (value === undefined ? [] : [[name, value] as const])),
  );
  const values = valuesOf(hit, known);
  for (const [name, value] of values ?? []) {
    workspace.requireFreeVariable(name, 'captured');
    const first = pending.get(name);
    if (first?.value === undefined) pending.set(name, { value, where: hit.where });
    else if (first.value !== value)
      throw failure(
        `${name} must be the same text everywhere in this step, and is not`,
        [first, { value, where: hit.where }].map((one) => `  ${quote(shorten(one.value!, 120))} in ${one.where}`),
      );
  }
  return values !== undefined;
}

/** For content that has passed a check of the expected text. */
export async function captureIn(
  workspace: Workspace,
  { accepted, pattern: written }: ExpectedText,
  source: Source,
  { fold = false, ...how }: Pick<Hit, 'where' | 'occurrence'> & { fold?: boolean },
): Promise<void> {
  const bytes = await readWhole(source);
  const decoded = how.occurrence ? decodeDeclared(bytes) : decodeRaw(bytes);
  for (const pattern of accepted.filter(({ hasCaptures }) => hasCaptures)) {
    const folded = fold ? [{ pattern: pattern.mapLiterals(foldText), text: foldText(decoded) }] : [];
    if ([...folded, { pattern, text: decoded }].some((view) => capture(workspace, { ...view, ...how }))) return;
  }
  // It passed as plain text.
  const { pending } = workspace.state(Captures);
  const names = captureNamesIn(written.source);
  if (!names.every((name) => captureNamesIn(decoded).includes(name)))
    throw failure(`${how.where} has changed while ${names.join(' and ')} was being captured`);
  for (const name of names) if (!pending.has(name)) pending.set(name, { where: how.where });
}
