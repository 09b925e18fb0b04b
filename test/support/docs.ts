import { read, REPOSITORY } from './sandbox';

export const REMOTE_STORES = 'docs/how-to/remote-stores.md';
// Its example needs the program, so test/addons/remote/rclone runs it.
export const RCLONE_SECTION = /^## rclone\n(?:(?!## ).*\n)*/m;

function runnableText(page) {
  const text = read(`${REPOSITORY}/${page}`);
  return page === REMOTE_STORES ? text.replace(RCLONE_SECTION, '') : text;
}

/** A page's code blocks. A script names its file in its first line; a feature may be followed by its failure. */
export function blocksOf(page, text = runnableText(page)) {
  const blocks = text.matchAll(/^```(\w*)\n([^]*?)^```\n(?:\nfails with:\n\n```text\n([^]*?)^```)?/gm);
  return [...blocks].map(([, language, code, failure]) => ({
    language,
    code,
    failure,
    file: /^(?:#!.*\n)?(?:\/\/|<!--) (\S+)(?: -->)?\n/.exec(code)?.[1],
  }));
}

/** JSON has no comments and a snapshot is compared whole, so these lose the line that names them. */
const contentOf = ({ file, code, language }) =>
  language === 'jsonc' || file.startsWith('snapshots/') ? code.replace(/.*\n/, '') : code;

export const scriptsOf = (page) =>
  Object.fromEntries(blocksOf(page).flatMap((block) => (block.file ? [[block.file, contentOf(block)]] : [])));
