import { FsManager } from 'cucumber-fs';

new FsManager({ commands: true, commandTimeout: 60 }).register();
