interface Link<T> {
  value?: T;
  next?: Link<T>;
}

export class LinkedList<T> {
  private readonly head: Link<T> = {};

  size(): number {
    let size = 0;
    for (let link = this.head.next; link; link = link.next) size++;
    return size;
  }

  isEmpty(): boolean {
    return this.size() === 0;
  }

  prepend(value: T): void {
    this.head.next = { value, next: this.head.next };
  }

  clear(): void {
    this.head.next = undefined;
  }
}
