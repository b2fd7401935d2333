export { type CharacterizeOptions, characterize } from '../characterize/characterize';
export { type TranscriptOptions, transcript } from '../transcript/transcript';
