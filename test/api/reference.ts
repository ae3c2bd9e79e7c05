import ts from "typescript"
import { anchorOf, releasedHeadings } from "../docs/anchors.js"
import { withImports } from "../docs/extract.js"
import { categories } from "./categories.js"
import { knownAs } from "./known-as.js"
import { checker, entries, type Entry, type Export, isModule, print } from "./surface.js"

export const modules = entries.slice(1)
const subpathOf = ({ specifier }: Entry): string => specifier.split("/")[1]!
export const pageOf = (entry: Entry): string => `${subpathOf(entry)}.md`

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

const titleOf = (item: Export): string => `\`${isValue(item) ? callForm(item) : item.name}\``

const code = (names: string[]): string => names.map((name) => `\`${name}\``).join(", ")

const words = (list = ""): string[] => list.match(/\S+/g) ?? []

/** The anchor of a released heading that now reads otherwise, as after a new parameter. */
function formerAnchor(entry: Entry, isFormer: (heading: string) => boolean, now = ""): string {
  const former = releasedHeadings[`docs/reference/${pageOf(entry)}`]?.find(isFormer)
  return former && anchorOf(former) !== anchorOf(now) ? `<a id="${anchorOf(former)}"></a>` : ""
}

function section(entry: Entry, item: Export): string {
  const title = titleOf(item)
  const otherNames = words(knownAs[subpathOf(entry)]?.[item.name])
  return [
    formerAnchor(entry, (heading) => /^`(\w+)/.exec(heading)?.[1] === item.name, title),
    `### ${title}`,
    docOf(item).replace(/(?<=```ts\n).*?(?=^```)/gms, withImports),
    membersOf(item),
    otherNames.length > 0 && `Known elsewhere as ${code(otherNames)}.`,
  ]
    .filter(Boolean)
    .join("\n\n")
}

/** A module's functions and values, under the headings that categories.ts gives them. */
export function categorised(entry: Entry): [category: string, items: Export[]][] {
  const values = entry.exports.filter(isValue)
  const lists = Object.entries(categories[subpathOf(entry)] ?? {})
  const listed = lists.flatMap(([, list]) => words(list))
  const missing = values.map(({ name }) => name).filter((name) => !listed.includes(name))
  if (missing.length > 0) {
    throw new Error(
      `${entry.specifier} has no category for ${code(missing)}. ` +
        `Add each name to a list under \`${subpathOf(entry)}\` in test/api/categories.ts.`,
    )
  }
  const named = (name: string): Export[] => values.filter((item) => item.name === name)
  return lists
    .map(([category, list]): [string, Export[]] => [category, words(list).flatMap(named)])
    .filter(([, items]) => items.length > 0)
}

const linksTo = (items: Export[], page = ""): string =>
  items.map((item) => `[${item.name}](${page}#${anchorOf(titleOf(item))})`).join(", ")

const namespaceOf = (entry: Entry): string | undefined =>
  entries[0]!.exports.find(({ symbol }) => isModule(symbol) && symbol === entry.symbol)?.name

const NOTICE = "<!-- Made from the doc comments by `npm run update`. -->"

export function page(entry: Entry): string {
  const namespace = namespaceOf(entry)
  const groups = categorised(entry)
  const contents = groups.map(([category, items]) => `| ${category} | ${linksTo(items)} |`)
  const types = entry.exports.filter((item) => !isValue(item))
  if (types.length > 0) groups.push(["Types", types])
  return `${[
    NOTICE,
    `# ${namespace ?? entry.specifier}`,
    namespace &&
      `\`import { ${namespace} } from "railchain"\`, or \`import * as ${namespace} from "${entry.specifier}"\`.`,
    formerAnchor(entry, (heading) => heading === "Functions and values"),
    contents.length > 1 && ["| Category | Exports |", "| --- | --- |", ...contents].join("\n"),
    ...groups.flatMap(([category, items]) => [
      `## ${category}`,
      ...items.map((item) => section(entry, item)),
    ]),
  ]
    .filter(Boolean)
    .join("\n\n")}\n`
}

export function index(): string {
  const sections = Object.keys(categories).flatMap((subpath) => {
    const entry = modules.find((entry) => subpathOf(entry) === subpath)
    if (!entry) return []
    const lines = categorised(entry).map(
      ([category, items]) => `- **${category}:** ${linksTo(items, pageOf(entry))}`,
    )
    return `## [${namespaceOf(entry) ?? entry.specifier}](${pageOf(entry)})\n\n${lines.join("\n")}\n`
  })
  const loose = entries[0]!.exports.filter(
    ({ symbol }) => !modules.some((entry) => entry.symbol === symbol),
  )
  return [
    `${NOTICE}\n\n# Reference\n`,
    "An operator takes its settings first, and gives a function that takes the data: `Result.map(f)(result)`, or `pipe(result, Result.map(f))`.",
    "One that needs no settings is passed bare, as in `pipe(items, Seq.toArray)`. Many entries end with the names that other libraries",
    "use, so search a page for the one that you know. The idea is the same there, though the arguments may differ.\n",
    `The root exports these by themselves, as well as in their modules: ${code(loose.map(({ name }) => name))}.\n`,
    ...sections,
  ].join("\n")
}
