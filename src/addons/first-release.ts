// Never add an id here: under some runners, each is a sentence that can collide with a suite's own.
const IDS = `
  temporary-directory directory-is change-directory reset-directory create-file create-file-with-content
  create-binary-file create-directory create-symlink create-tree remove append copy-or-move change-permission
  permission-is modified-at file-exists directory-exists symlink-exists absent permission size checksum newer
  content binary-content content-matches content-fully-matches contains contains-block data data-containing
  exact-tree contained-tree glob-count glob-contains same-as snapshot remember unchanged changes ignore
  ignore-list ignore-line-endings open-archive open-revision read-only free-space fault accessed within
  within-block run run-successfully run-in-background run-script type close-stdin wait-for-output
  wait-for-output-block stop-command set-environment-variable set-environment-variables exit-status pass-or-fail
  pass-or-fail-with pass-or-fail-with-block output-contains output-contains-block output-empty output-matches
  output-matches-block aruba-file aruba-file-block aruba-file-with-mode aruba-empty-file aruba-executable
  aruba-sized-file aruba-directory aruba-fixture aruba-write aruba-overwrite aruba-append aruba-append-block
  aruba-append-lines aruba-copy-or-move aruba-remove aruba-does-not-exist aruba-cd aruba-exists aruba-all-exist
  aruba-path-matches aruba-sized-file-exists aruba-contains aruba-contains-block aruba-matches aruba-equal
  aruba-permissions
`;

export const FIRST_RELEASE: ReadonlySet<string> = new Set(IDS.trim().split(/\s+/));
