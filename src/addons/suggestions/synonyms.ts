// What people write for the words of our sentences. Both go through these tables, so a word needs no entry to match itself.

/** Applied to the text as typed, since they see its arguments. */
export const REORDERINGS: [RegExp, string][] = [
  [/[“”]/g, '"'],
  [/^the user (?=\w+s\b)(?!has|is)/, 'I '],
  [/\bto ("[^"]*") from ("[^"]*")/, '$2 to $1'],
  [
    /\b(?:directory|folder) "([^"]*?)\/?" ((?:should |does )?(?:not )?)(?:contains?|have|has) (?:an? |the )?(file|directory|folder) (?:named |called )?"([^"]*)"$/,
    '$3 "$1/$4" $2exist',
  ],
];

/** Applied in order, to lower-case text in which `§` stands for an argument. */
export const PHRASES: [RegExp, string][] = [
  [/n't\b|\b(?:no longer|cannot|never|none of)\b/g, ' not'],
  [/\bnot contain anything\b|\b(?:contain|have|be) nothing\b|\b(?:have|has) no contents?\b/g, 'empty'],
  [/\b(?:there (?:is|should be) )?no (?:standard )?(output|stdout|stderr)\b/g, '$1 empty'],
  [/\bnothing (?:should be|is|was) (?:printed|written)\b/g, 'output empty'],
  [/\b(?:standard error|error output|error stream)\b/g, 'stderr'],
  [/\bstandard out(?:put)?\b/g, 'stdout'],
  [/\bstandard input\b/g, 'stdin'],
  [/\b(?:(?:exit|return) (?:code|status)|exit(?:s|ed)? with(?: an?)?(?: exit)?(?: code| status)?)\b/g, 'exitcode'],
  [/\bexitcode (?:should be |is )?non-?zero\b|\bnon-?zero (?:exitcode|code|status)\b/g, 'command fail'],
  [/\bnot (?:succeed|pass|be successful)\b/g, 'fail'],
  [/\bnot fail\b|\bwithout (?:an )?errors?\b/g, 'pass'],
  [/\benv(?:ironment)? var(?:iable)?s?\b/g, 'environment'],
  [/\bnot (?:be )?(?:set|defined)\b/g, 'unset'],
  [/\b(?:exit|finish|complete|end)\w* (?:successfully|cleanly)\b/g, 'pass'],
  [/\b(?:exit|finish|complete|end)\w* with an? error\b/g, 'fail'],
  [/\b(?:take )?note (?:of|the)\b/g, 'remember'],
  // No sentence does this, and removing the directory is not the same.
  [/\b(?:delete|remove) (?:all )?(?:the )?(?:files|contents?|everything) (?:in|of|from)\b|^i empty\b/g, 'sweep'],
  [/\bset (?=(?:the )?(?:permission|mode))/g, ''],
  [/\bwith (?:the |an? )?(?:error|(?:error )?message|text)(?= §| ?$)/g, 'with'],
  [/(?<=\b(?:serv|host).*)\b(?:over|via|through) http\b|\b(?:http|web) (?=server\b)/g, ''],
  // A page has links too.
  [/\b(?:symbolic|soft) link\b|\blinks?(?=.* to §)/g, 'symlink'],
  [/\b(?:directory|folder|file) (?:structure|tree|layout)\b/g, 'these files'],
  [/\b(?:empty|clean|new) (?=(?:working|current) )/g, 'temporary '],
  [/\bchange § to § in\b/g, 'replace content'],
  [/\bexactly (?=§ files?\b)/g, ''],
  // These compare the whole, where "contain" looks for a part.
  [/(?<=should be a file § with (?:\w+ )?)content(?= §|$)/g, 'exactly content'],
  [
    /(?<=\b(?:contents?|output|stdout|stderr|screen)\b.*) (?:be|is|are|equals?)(?: equal)?(?: to)?(?= §$|$)/g,
    ' exactly content',
  ],
  [/\b(?:no|not) (?:be )?(?:more|larger|bigger|greater) than\b|\bnot exceed\b/g, 'atmost'],
  [/\b(?:no|not) (?:be )?(?:less|smaller|fewer) than\b/g, 'atleast'],
  [/\b(?:at most|(?:less|smaller|fewer) than|under(?= §))\b/g, 'atmost'],
  [/\b(?:at least|(?:more|larger|bigger|greater) than)\b/g, 'atleast'],
  [/\bthere (?:is|are|(?:should|must)( not)? be)\b/g, '$1 exist'],
  [/\bbe written\b/g, 'exist'],
  [/\b(?:unchanged|untouched|unmodified)\b/g, 'not changed'],
  [/\bnothing\b/g, 'no files'],
  [/\b(?:missing|absent)\b/g, 'not exist'],
  [/\b(?:differs?|different)\b/g, 'not same'],
  [/\b(?:am|are) in(?:side)?\b|\b(?:go|move|switch) (?:in)?to\b/g, 'working'],
  [/\b(?:cd|chdir)\b/g, 'working directory'],
  [/\b(?:see|find|appears?) (?:§ )?in\b/g, 'content'],
  [
    /\b(?:change|enter)s? (?:(?:in)?to )?(?:the )?(?:current |working |§ )?(?:directory|folder|dir)\b/g,
    'working directory',
  ],
  [/\bfile names?\b|\bstarted last\b/g, ''],
  [/^(?:i|we) have\b(?! (?:\w+ed|run|made)\b)/g, 'exist'],
  [/\b(?:with|have|has)(?= §| ?$)/g, 'content'],
];

/** The first word stands for the others. */
export const SYNONYMS = [
  'file script',
  'directory folder dir subdirectory subfolder',
  'exist present create make made generate find produce new',
  'remove delete erase rm unlink gone destroy',
  'move rename mv',
  'copy duplicate cp clone',
  'sync synchronize synchronise rsync mirror',
  'serve host server',
  'own owner ownership belong',
  'append add',
  'replace substitute',
  'content contain include hold text say mention show display',
  'exactly only just fully',
  'same equal identical',
  'match regex regexp pattern glob',
  'these following tree structure layout',
  'temporary temp tmp scratch fresh sandbox',
  'working current',
  'permission mode chmod perm',
  'size big large long weigh',
  'sha256 checksum hash digest',
  'change modify alter',
  'snapshot golden baseline',
  'remember record',
  'ignore exclude skip',
  'archive zip tarball tar',
  'open extract unpack',
  'empty blank',
  'run ran execute exec launch invoke start spawn',
  'command process program cli',
  'pass succeed success successful successfully',
  'fail failure crash',
  'stop kill terminate',
  'output print console',
  'type enter answer',
  'press hit',
  'unset clear',
  'set export define',
  'environment env',
  'background interactively',
  'every all each',
  'colour color',
  'mask redact scrub',
];

/** Words that stand for several. */
export const COMPOUNDS: Record<string, string[]> = {
  write: ['exist', 'content'],
  save: ['exist', 'content'],
  overwrite: ['exist', 'content'],
  put: ['exist', 'content'],
  update: ['exist', 'content'],
  wrote: ['exist', 'content'],
  mkdir: ['exist', 'directory'],
  unzip: ['open', 'archive'],
  cwd: ['working', 'directory'],
  print: ['output', 'content'],
};

/** The words of a group exclude each other: a sentence with one is not suggested for a query with another. */
export const OPPOSITES = [
  'file directory symlink',
  'pass fail',
  'atmost atleast',
  'stdout stderr',
  'append prepend',
  'copy move',
  'read written',
  'newer older',
  'set unset',
  'json yaml ndjson jsonc toml',
  'sha512 sha1 md5',
];

export const STOP_WORDS =
  'a an the i we it its my our is are be been was were am should must will shall do does did to in into of at on as ' +
  'from for by with and that which named called name path then now still also again anymore there see expect verify ' +
  'check assert ensure using use inside within under than up value point get some any already please last valid ' +
  'string key stream located given line have has recursively project';

/** They say little, since so many sentences have them. */
export const WEAK = 'file directory exist command set these working exactly match run';

/** A sentence that has one of them is about something else, unless it was asked for. */
export const NEVER_ASSUMED =
  'environment home terminal screen symlink append prepend pass fail atmost atleast empty mask base64 hex gzipped json yaml ndjson jsonc toml unset byte output stdout stderr';

/** A sentence without one of them would check less than was asked for. */
export const NEVER_DROPPED = 'exactly atmost atleast empty executable older sweep';

/** With one of these, a name is taken for a file's and not for a host's or a key's. */
export const EXTENSIONS =
  'txt md log csv tsv json jsonc ndjson yaml yml toml xml ini conf cfg env lock bak tmp bin dat db sql js cjs mjs jsx ts ' +
  'tsx map css scss html sh py rb go rs java c h zip tar gz tgz pdf png jpg svg gitignore';

/** One of them shows that a step is about files or commands. */
export const SUBJECTS =
  'file directory symlink stdout stderr stdin output exitcode command environment terminal permission sha256 md5';
