const NAMES = { linux: 'Linux', darwin: 'macOS', win32: 'Windows' };

export const THIS_PLATFORM = NAMES[process.platform];
export const OTHER_PLATFORMS = Object.values(NAMES).filter((name) => name !== THIS_PLATFORM);
