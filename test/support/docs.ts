import { read, REPOSITORY } from './sandbox';

// Its example needs the program, so test/rclone runs it.
export const RCLONE_SECTION = /^## rclone\n[^]*?(?=^## )/m;

/** A page's code blocks. A script names its file in its first line; a feature may be followed by its failure. */
export function blocksOf(page, text = read(`${REPOSITORY}/${page}`).replace(RCLONE_SECTION, '')) {
  const blocks = text.matchAll(/^```(\w*)\n([^]*?)^```\n(?:\nfails with:\n\n```text\n([^]*?)^```)?/gm);
  return [...blocks].map(([, language, code, failure]) => ({
    language,
    code,
    failure,
    file: /^(?:#!.*\n)?\/\/ (\S+)\n/.exec(code)?.[1],
  }));
}

export const scriptsOf = (page) =>
  Object.fromEntries(
    blocksOf(page).flatMap(({ file, code, language }) =>
      file ? [[file, language === 'jsonc' ? code.replace(/.*\n/, '') : code]] : [],
    ),
  );
