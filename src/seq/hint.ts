/**
 * Always `Operator`, as `Unset` is a type parameter left at `never`. The other branch is only there
 * to be inferred to: it lets a pipe give a callback its item type when the input is itself generic,
 * as after a first `Arr.map` in a `flow`, where the overload guarded by `Inferred` is skipped.
 */
export type Hinted<Unset, Item, Operator> = [Unset] extends [never]
  ? Operator
  : (items: Iterable<Item>) => never
