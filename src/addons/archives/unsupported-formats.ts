import type { Bytes } from './bytes';

const START_SIZE = 1024;
/** Each is tried on the first bytes, read as Latin-1. The first match counts. */
const MAGIC_NUMBERS: [RegExp, string][] = [
  [/^7z\xbc\xaf\x27\x1c/, 'a 7z archive'],
  [/^Rar!\x1a\x07/, 'a RAR archive'],
  [/^(\x04\x22\x4d\x18|\x02\x21\x4c\x18)/, 'an LZ4 file'],
  [/^LZIP/, 'an lzip file'],
  [/^\x89LZO\0/, 'an lzop file'],
  [/^\x5d\0\0/, 'an LZMA file (.lzma)'],
  [/^\x1f\x9d/, 'a file of compress (.Z)'],
  [/^\xff\x06\0\0sNaPpY/, 'a Snappy file'],
  [/^!<arch>\ndebian-binary/, 'a Debian package'],
  [/^!<(arch|thin)>\n/, 'an ar archive'],
  [/^\xed\xab\xee\xdb/, 'an RPM package'],
  [/^(07070[127]|\xc7\x71|\x71\xc7)/, 'a cpio archive'],
  [/^(MSCF\0\0\0\0|ISc\()/, 'a cabinet (.cab)'],
  [/^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, 'a Windows installer (.msi) or an old Office document'],
  [/^MSWIM\0/, 'a Windows image (.wim)'],
  [/^xar!/, 'a xar archive, as a macOS .pkg is'],
  [/^(hsqs|sqsh)/, 'a SquashFS image'],
  [/^\x04\0\0\0.{12}\{"files":/s, 'an Electron archive (.asar)'],
  [/^Cr24/, 'a Chrome extension (.crx)'],
  [/^\x7fELF.{4}AI/s, 'an AppImage'],
  [/^\x7fELF/, 'an ELF program'],
  [/^[\xce\xcf]\xfa\xed\xfe/, 'a macOS program'],
  [/^MZ.*\0/s, 'a Windows program'],
  [/^%PDF-/, 'a PDF document'],
  [/^version https:\/\/git-lfs\./, 'a Git LFS pointer, whose file `git lfs pull` fetches'],
  [
    /^(\xef\xbb\xbf)?\s*(<(\?xml|!--)[^>]*>\s*)*<(!doctype html|html|head|body)\b/i,
    'an HTML page, as a failed download leaves',
  ],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|Error>)/, 'an XML document'],
  [/^(\xef\xbb\xbf)?\s*\{\s*"/, 'a JSON document'],
];

/** Names an unsupported format by its magic number, for an error message. */
export function unsupportedFormatOf(bytes: Bytes): string | undefined {
  // These two may start with anything.
  if (bytes.hasAt(bytes.size - 512, 'koly')) return 'a macOS disk image (.dmg)';
  if (['CD001', 'BEA01'].some((magic) => bytes.hasAt(0x8001, magic))) return 'an ISO disk image';
  const start = bytes.slice(0, START_SIZE).toString('latin1');
  return MAGIC_NUMBERS.find(([magic]) => magic.test(start))?.[1];
}
