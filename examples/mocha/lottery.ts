export interface Announcer {
  announce(winner: string): void;
}

export function draw(players: string[], announcer: Announcer): void {
  if (players.length > 0) announcer.announce(players[Math.floor(Math.random() * players.length)]);
}
