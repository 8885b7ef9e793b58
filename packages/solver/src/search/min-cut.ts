const TINY = 1e-9;
const NONE = -1;

export class Node {
  /** The first of its arcs, and the first that this round has not found full. */
  first = NONE;
  untried = NONE;
  /** In arcs with room, from the source. */
  depth = NONE;

  /** Once the network is cut. */
  get isOnSourceSide(): boolean {
    return this.depth !== NONE;
  }
}

/** A small network that is filled and then cut once. Arcs are many, so each is an unchecked index and no object. */
export class MinCut {
  readonly source = new Node();
  readonly sink = new Node();
  private readonly nodes = [this.source, this.sink];
  private readonly next: number[] = [];
  private readonly head: Node[] = [];
  private readonly room: number[] = [];

  addNode(): Node {
    const node = new Node();
    this.nodes.push(node);
    return node;
  }

  addArc(from: Node, to: Node, capacity: number): void {
    this.link(from, to, capacity);
    this.link(to, from, 0);
  }

  /** Finds a least cut by Dinic's method, unless `enough` can flow. */
  cutBelow(enough: number): boolean {
    for (let flow = 0; flow < enough;) {
      this.measureDepths();
      if (!this.sink.isOnSourceSide) return true;
      for (let sent; (sent = this.push(this.source, Infinity)) > 0;) flow += sent;
    }
    return false;
  }

  private measureDepths(): void {
    const { source, sink, next, head, room } = this;
    for (const node of this.nodes) {
      node.depth = NONE;
      node.untried = node.first;
    }
    source.depth = 0;
    const reached = [source];
    for (const node of reached)
      for (let arc = node.first; arc !== NONE && node !== sink; arc = next[arc]!) {
        const to = head[arc]!;
        if (room[arc]! > TINY && to.depth === NONE) {
          to.depth = node.depth + 1;
          reached.push(to);
        }
      }
  }

  private push(node: Node, most: number): number {
    const { sink, next, head, room } = this;
    if (node === sink) return most;
    for (; node.untried !== NONE; node.untried = next[node.untried]!) {
      const arc = node.untried;
      const to = head[arc]!;
      const left = room[arc]!;
      // Any path that leads away from the source will do, so that sinks at every depth fill in one round.
      const sent =
        left > TINY && (to === sink || to.depth === node.depth + 1) ? this.push(to, Math.min(most, left)) : 0;
      if (sent === 0) continue;
      room[arc] = left - sent;
      room[arc ^ 1]! += sent;
      return sent;
    }
    return 0;
  }

  private link(from: Node, to: Node, capacity: number): void {
    this.next.push(from.first);
    from.first = this.head.push(to) - 1;
    this.room.push(capacity);
  }
}
