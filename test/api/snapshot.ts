import ts from "typescript"
import { checker, entries, isModule, print, resolved } from "./surface.js"

const fileOf = (node: ts.Node): string | undefined =>
  /(?:^|\/)dist\/esm\/(.*)\.d\.ts$/.exec(
    node.getSourceFile().fileName.replace(/.*node_modules.*/, ""),
  )?.[1]

const declarationsOf = (symbol: ts.Symbol): ts.Declaration[] =>
  symbol.declarations?.filter(fileOf) ?? []

const NAMED = ts.SymbolFlags.Type | ts.SymbolFlags.Variable | ts.SymbolFlags.Function
const LOCAL = ts.SymbolFlags.TypeParameter | ts.SymbolFlags.FunctionScopedVariable

/** Every export with its declaration, then each unexported declaration that those lean on. */
export function snapshot(): string {
  const homes = new Map<ts.Symbol, string>(
    entries.map(({ symbol, specifier }) => [symbol, specifier]),
  )
  const lines: string[] = []
  // The root comes last, as it only repeats the modules.
  for (const { specifier, exports } of [...entries.slice(1), entries[0]!]) {
    lines.push(`# ${specifier}`)
    for (const { name, symbol, isValue } of exports) {
      const home = homes.get(symbol)
      const label = isValue ? name : `type ${name}`
      if (home) lines.push(`${label} = ${home}`)
      else lines.push(label, ...declarationsOf(symbol).map((node) => `  ${print(node)}`))
      homes.set(symbol, home ?? `${name} of ${specifier}`)
    }
    lines.push("")
  }

  const reached = new Set([...homes.keys()].filter((symbol) => !isModule(symbol)))
  const visit = (node: ts.Node): void => {
    const own = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined
    const symbol = own && resolved(own)
    if (symbol && symbol.flags & NAMED && !(symbol.flags & LOCAL)) reached.add(symbol)
    ts.forEachChild(node, visit)
  }
  for (const symbol of reached) declarationsOf(symbol).forEach(visit)
  const hidden = [...reached]
    .filter((symbol) => !homes.has(symbol))
    .flatMap((symbol) => declarationsOf(symbol).map((node) => `${fileOf(node)}: ${print(node)}`))
  return [...lines, "# Not exported, but part of the signatures above", ...hidden.sort(), ""].join(
    "\n",
  )
}
