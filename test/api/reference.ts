import ts from "typescript"
import { withImports } from "../docs/extract.js"
import { checker, entries, type Entry, type Export, isModule, print } from "./surface.js"

export const modules = entries.slice(1)
export const pageOf = ({ specifier }: Entry): string => `${specifier.split("/")[1]}.md`

export const isValue = (item: Export): boolean => item.isValue

/** The doc comment of a declaration, as Markdown. */
function commentOn(node: ts.Node): string {
  const holder = ts.isVariableDeclaration(node) ? node.parent.parent : node
  const comments = holder
    .getSourceFile()
    .text.slice(holder.pos, holder.getStart())
    .match(/\/\*\*.*?\*\//gs)
  return (comments?.at(-1) ?? "")
    .replace(/^\/\*\*|\*\/$/g, "")
    .replace(/^ *\* ?/gm, "")
    .trim()
}

/** A name that is both a value and a type is described by its value. */
export function docOf({ symbol }: Export): string {
  const declarations = [symbol.valueDeclaration ?? [], symbol.declarations ?? []].flat()
  return declarations.map(commentOn).find(Boolean) ?? ""
}

function parametersOf(signature: ts.Signature): string[] {
  return signature.parameters.map(({ name, valueDeclaration }) => {
    const node = valueDeclaration as ts.ParameterDeclaration
    const label = ts.isIdentifier(node.name) ? name : "options"
    return node.dotDotDotToken ? `...${label}` : node.questionToken ? `${label}?` : label
  })
}

// The longest of a few overloads shows every argument; `pipe` and its like have one for each length.
function callForm({ name, symbol }: Export): string {
  const forms = checker.getTypeOfSymbol(symbol).getCallSignatures().map(parametersOf)
  if (forms.length === 0) return name
  if (forms.length > 8) return `${name}(…)`
  const required = Math.min(...forms.map((form) => form.length))
  const longest = forms.reduce((a, b) => (b.length > a.length ? b : a))
  return `${name}(${longest.map((label, i) => (i < required || /\W/.test(label) ? label : `${label}?`)).join(", ")})`
}

function membersOf({ symbol }: Export): string {
  const members =
    symbol.declarations?.flatMap((node): ts.NamedDeclaration[] =>
      ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node) ? [...node.members] : [],
    ) ?? []
  return members
    .filter((member) => commentOn(member) || ts.isPropertySignature(member))
    .filter((member) => !member.name?.getText().startsWith('"~'))
    .map((member) => {
      const text = commentOn(member).split("```")[0]!.trim().replace(/\s+/g, " ")
      const name = ts.isPropertySignature(member)
        ? print(member).replace(/^readonly | \| undefined$/g, "")
        : member.name?.getText()
      return `- \`${name}\`${text && `: ${text}`}`
    })
    .join("\n")
}

function section(item: Export): string {
  const doc = docOf(item).replace(/(?<=```ts\n).*?(?=^```)/gms, withImports)
  const title = isValue(item) ? callForm(item) : item.name
  return [`### \`${title}\``, doc, membersOf(item)].filter(Boolean).join("\n\n")
}

const namespaceOf = (entry: Entry): string | undefined =>
  entries[0]!.exports.find(({ symbol }) => isModule(symbol) && symbol === entry.symbol)?.name

const NOTICE = "<!-- Made from the doc comments by `npm run update`. -->"

export function page(entry: Entry): string {
  const namespace = namespaceOf(entry)
  const values = entry.exports.filter(isValue).map(section)
  const types = entry.exports.filter((item) => !isValue(item)).map(section)
  return `${[
    NOTICE,
    `# ${namespace ?? entry.specifier}`,
    namespace &&
      `\`import { ${namespace} } from "railchain"\`, or \`import * as ${namespace} from "${entry.specifier}"\`.`,
    "## Functions and values",
    ...values,
    ...(types.length > 0 ? ["## Types", ...types] : []),
  ]
    .filter(Boolean)
    .join("\n\n")}\n`
}

export function index(): string {
  const rows = modules.map((entry) => {
    const names = entry.exports.filter(isValue).map(({ name }) => name)
    return `| [${namespaceOf(entry) ?? entry.specifier}](${pageOf(entry)}) | ${names.join(", ")} |`
  })
  const loose = entries[0]!.exports.filter(
    ({ symbol }) => !modules.some((entry) => entry.symbol === symbol),
  )
  return [
    `${NOTICE}\n\n# Reference\n`,
    "An operator takes its arguments first and its data last: `Result.map(f)(result)`, or `pipe(result, Result.map(f))`.",
    "One that needs no arguments is passed bare, as in `pipe(items, Seq.toArray)`.\n",
    "| Module | Exports |\n| --- | --- |",
    ...rows,
    `\nThe root also exports these by themselves: ${loose.map(({ name }) => `\`${name}\``).join(", ")}.\n`,
  ].join("\n")
}
