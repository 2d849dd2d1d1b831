/** What a link holds. It stands after the #, which a browser sends to no server. */

export interface Shared {
  spec: string | null;
  system: string;
  operator: string;
  operands: string[];
  expression: string | null;
}

export function readAddress(): Shared {
  const fields = new URLSearchParams(window.location.hash.slice(1));
  return {
    spec: fields.get("spec"),
    system: fields.get("system") ?? "",
    operator: fields.get("op") ?? "mul",
    operands: fields.getAll("operand"),
    expression: fields.get("expression"),
  };
}

export function writeAddress({ spec, system, operator, operands, expression }: Shared): void {
  const fields = new URLSearchParams({ spec: spec ?? "", op: operator });
  if (system) fields.set("system", system);
  for (const operand of operands) fields.append("operand", operand);
  if (expression !== null) fields.set("expression", expression);
  window.history.replaceState(null, "", `#${fields}`);
}
