/** Names and their texts. Those with an empty text are left out. */
export function FactList({
  facts,
  class: look = "",
}: {
  facts: Record<string, string | number>;
  class?: string;
}) {
  return (
    <dl class={`facts ${look}`}>
      {Object.entries(facts)
        .filter(([, text]) => text !== "")
        .map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
    </dl>
  );
}
