// Small programs that start the project's `bin` files, as the links of an installed package would.
import { messageOf } from '../../util/errors';
import * as calls from '../../filesystem/machine/calls';
import { isWindows, join, relativeTo, isWithin, toNative } from '../../filesystem/paths';
import { linkOrFail } from './junctions';
import type { Project } from './project';

const NODE_SCRIPT = /\.[cm]?js$/;

export function notBuiltMessage(command: string, file: string): string {
  return `"${command}" is a bin of the project's package.json, but ${toNative(file)} does not exist. Build the project first.`;
}

/** Undefined where the file has no `#!` line, or is not there. */
export function interpreterLineOf(file: string): string | undefined {
  return calls.kindBehind(file) === 'file' ? /^#![ \t]*([^\r\n]*)/.exec(calls.readStart(file))?.[1] : undefined;
}

/** npm installs such a file as a command that does not start. */
export function lacksInterpreterLine(file: string): boolean {
  return NODE_SCRIPT.test(file) && interpreterLineOf(file) === undefined;
}

const forShell = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** The shim looks at the file only when it runs, since a script may build the project and then use it. */
function shellShim(command: string, file: string, startAs: string): string {
  // dash drops variables with names such as INPUT_DRY-RUN. With -p, bash reads no start-up file.
  const shell = calls.canExecute('/bin/bash') && !isWindows ? '/bin/bash -p' : '/bin/sh';
  // Linux gives an interpreter the rest of the line as one word.
  const rest = process.platform === 'linux' ? '${shim_rest:+"$shim_rest"}' : '$shim_rest';
  const [path, copy] = [forShell(startAs), `${forShell(`${startAs}.`)}$$`];
  const withoutLine = NODE_SCRIPT.test(file)
    ? `exec node ${path} "$@"`
    : `[ -x ${path} ] && exec ${path} "$@"\ncp ${path} ${copy} && chmod u+x ${copy} && exec ${copy} "$@"`;
  return `#!${shell}
[ -f ${path} ] || { printf '%s\\n' ${forShell(notBuiltMessage(command, file))} >&2; exit 127; }
read -r shim_program shim_rest < ${path}
case $shim_program in '#!'*)
  [ "$shim_program" = '#!' ] && read -r shim_mark shim_program shim_rest < ${path}
  shim_program=\${shim_program%'\r'} shim_rest=\${shim_rest%'\r'}
  set -f
  exec "\${shim_program#'#!'}" ${rest} ${path} "$@"
esac
${withoutLine}
`;
}

/** cmd reads its files in a code page, so it reaches such a project through a junction beside the shim. */
const needsJunction = (root: string): boolean => isWindows && /[^ -~]/.test(root);

const plain = (text: string): string => text.replaceAll('%', '%%');
const refusal = (message: string): string =>
  `(echo ${plain(message.replaceAll('"', '')).replace(/[&|<>^()]/g, '^$&')} 1>&2& exit /b 127)`;

/** Gives the reason where no shim can be made. That matters only if another program starts this command. */
function junctionFault(path: string, root: string): string | undefined {
  try {
    linkOrFail(path, root);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function cmdShim(command: string, file: string, root: string): string {
  const path =
    needsJunction(root) && isWithin(root, file)
      ? `"%~dp0..\\.targets\\project\\${plain(relativeTo(root, file).replaceAll('/', '\\'))}"`
      : `"${plain(toNative(file))}"`;
  // Windows has no /usr/bin, so the interpreter is looked for on PATH.
  const line = interpreterLineOf(file)?.replace(/^\S*\/(env\s+(-S\s+)?)?/, '');
  const interpreter = line ?? (NODE_SCRIPT.test(file) ? 'node' : '');
  return [`@if not exist ${path} ${refusal(notBuiltMessage(command, file))}`, `@${interpreter} ${path} %*`, ''].join(
    '\r\n',
  );
}

function writeProgram(path: string, text: string): void {
  calls.writeAndClose(calls.openNew(path, 0o755), Buffer.from(text));
}

/** Makes `.bin` and `.targets` in the directory. */
export function writeShims(directory: string, { root, programs }: Project): void {
  const [shims, targets] = [join(directory, '.bin'), join(directory, '.targets')];
  for (const path of [shims, targets]) calls.makeDirectories(path);
  const fault = needsJunction(root) && junctionFault(join(targets, 'project'), root);
  for (const [command, file] of programs) {
    // A disk that ignores letter case has room for one of two such names.
    if (calls.stat(join(shims, command))) continue;
    // An installed program is started through a link with its command's name, and may depend on either.
    if (!isWindows) calls.makeLink(join(targets, command), file);
    else writeProgram(join(shims, `${command}.cmd`), fault ? `@${refusal(fault)}\r\n` : cmdShim(command, file, root));
    writeProgram(join(shims, command), shellShim(command, file, isWindows ? file : join(targets, command)));
  }
}
