const TINY = 1e-9;

/** A small network that is filled and then cut once. */
export class MinCut {
  static readonly SOURCE = 0;
  static readonly SINK = 1;
  private readonly first = [-1, -1];
  private readonly next: number[] = [];
  private readonly head: number[] = [];
  private readonly room: number[] = [];

  addNode(): number {
    return this.first.push(-1) - 1;
  }

  addArc(from: number, to: number, capacity: number): void {
    this.link(from, to, capacity);
    this.link(to, from, 0);
  }

  /** Whether a node is on the source's side of a least cut, by Dinic's method. Nothing if `enough` can flow. */
  below(enough: number): ((node: number) => boolean) | undefined {
    const { first, next, head, room } = this;
    const { SOURCE, SINK } = MinCut;
    for (let flow = 0; flow < enough;) {
      const depth = first.map(() => -1);
      const reached = [SOURCE];
      depth[SOURCE] = 0;
      for (const node of reached)
        for (let arc = first[node]!; arc >= 0 && node !== SINK; arc = next[arc]!)
          if (room[arc]! > TINY && depth[head[arc]!]! < 0) {
            depth[head[arc]!] = depth[node]! + 1;
            reached.push(head[arc]!);
          }
      if (depth[SINK]! < 0) return (node) => depth[node]! >= 0;
      const untried = first.slice();
      const push = (node: number, most: number): number => {
        if (node === SINK) return most;
        for (; untried[node]! >= 0; untried[node] = next[untried[node]!]!) {
          const arc = untried[node]!;
          const to = head[arc]!;
          // Any path that leads away from the source will do, so that sinks at every depth fill in one round.
          const sent =
            room[arc]! > TINY && (to === SINK || depth[to] === depth[node]! + 1)
              ? push(to, Math.min(most, room[arc]!))
              : 0;
          if (sent === 0) continue;
          room[arc]! -= sent;
          room[arc ^ 1]! += sent;
          return sent;
        }
        return 0;
      };
      for (let sent = push(SOURCE, Infinity); sent > 0; sent = push(SOURCE, Infinity)) flow += sent;
    }
    return undefined;
  }

  private link(from: number, to: number, capacity: number): void {
    this.next.push(this.first[from]!);
    this.first[from] = this.head.push(to) - 1;
    this.room.push(capacity);
  }
}
