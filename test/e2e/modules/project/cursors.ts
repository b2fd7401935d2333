import { open } from 'sql-driver/cursor';

export const opened = open();
