import { FsManager } from 'cucumber-fs';

new FsManager({ commands: true, failOnWarning: true, commandTimeout: 60 }).register();
