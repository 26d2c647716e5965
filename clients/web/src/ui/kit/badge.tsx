/** A phase or a status, in its colour. */
export function Badge({ name }: { name: string }) {
  return <span class={`badge ${name.toLowerCase()}`}>{name}</span>;
}
