import { followTests } from '../scope/context';

followTests();

export { type CharacterizeOptions, characterize } from '../characterize/characterize';
export { type TranscriptOptions, transcript } from '../transcript/transcript';
