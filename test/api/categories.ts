// The headings of the reference: for each subpath, its categories and their exports, in reading order.

const transforms = "map flatMap flatten scan enumerate tap"
const filters = "filter reject filterMap compact"
const searches = "first last at single find findLast findIndex findMap"
const tests = "some every none includes equals"
const groups = "groupBy keyBy countBy partition chunk chunkBy windows pairwise"
const combinations = `concat append prepend defaultIfEmpty intersperse interleave
  zip zipWith zipLongest unzip cartesian`
const sets = "uniq uniqBy union unionBy intersection intersectionBy difference differenceBy"
const joins = "innerJoin leftJoin groupJoin"
const numbers = "count countWhere sum sumBy product mean meanBy min minBy max maxBy"
const folds = "toArray toSet toMap join forEach reduce reduce1"

export const categories: Record<string, Record<string, string>> = {
  pipe: { "Joining functions": "pipe flow compose identity" },
  option: {
    Creating: "Some None fromNullable fromPredicate",
    Transforming: "map mapNullable flatMap flatten filter orElse tap gen",
    Combining: "all firstSome",
    "Getting the value": "match unwrapOr unwrapOrElse toNullable toUndefined",
    Testing: "isSome isNone isOption",
  },
  result: {
    Creating: "Ok Err fromNullable fromOption fromTuple",
    "Catching exceptions": "Try TryAsync fromThrowable fromAsyncThrowable",
    "Going on": "map flatMap flatten check ensure assign tap gen",
    "Handling errors": "mapErr orElse catchKind tapErr",
    Combining: "all collect firstOk traverse partition",
    "Getting the value": "match unwrapOr unwrapOrElse Must MustErr toOption toTuple",
    Testing: "isOk isErr isResult",
  },
  chain: {
    Creating: "wrap fail lift attempt sleep gen",
    "Going on": "bind flatMap map flatten check ensure tap",
    "Handling errors": "mapErr orElse catchKind tapErr context",
    Running: "run runWith match",
    "Named steps and undos": "task step assign",
    "Transactions and resources": "transaction using within",
    "Timeouts and retries": "timeout retry backoff poll",
    Concurrency: "all race firstOk traverse forEach partition",
    "Limiters and breakers": "through limiter breaker",
  },
  errors: {
    Defining: "TaggedError context toError",
    Matching: "match is find",
    Reporting: "explain causes trace",
    "Built-in errors": `AbortError CircuitOpenError ClosedError ContextError InDoubtError MustError
      OverloadedError ParseError RollbackError TimeoutError TransactionError ValidationError`,
  },
  validate: {
    Rules: "required string number integer boolean minLength maxLength between matches oneOf rule",
    Combining: "fields each optional all collect",
    Schemas: "schema schemaAsync",
  },
  http: {
    Answering: "respond send problem jsonApiErrors pointer",
    Calling: "retryAfter",
  },
  array: {
    Transforming: `${transforms} flattenDeep transpose mapAccum scanRight`,
    Filtering: filters,
    Slicing:
      "take takeLast takeWhile drop dropLast dropWhile dropLastWhile slice splitAt tail init",
    Editing: "insertAt updateAt removeAt replace",
    Ordering: "sort sortBy reverse shuffle sample",
    Finding: `head ${searches} findLastIndex indexOfSlice`,
    Testing: `${tests} isNonEmpty isSorted isUniq isSubsetOf sameItems`,
    Grouping: `${groups} splitInto`,
    Combining: combinations,
    Sets: `${sets} uniqWith duplicates singles`,
    Joins: joins,
    Numbers: numbers,
    Collecting: `${folds} reduceRight`,
  },
  seq: {
    Creating: "range times repeat iterate unfold cycle",
    Transforming: transforms,
    Filtering: filters,
    Slicing: "take takeLast takeWhile drop dropLast dropWhile",
    Finding: searches,
    Testing: tests,
    Grouping: groups,
    Combining: combinations,
    Sets: sets,
    Joins: joins,
    Numbers: numbers,
    Collecting: folds,
  },
  query: { Creating: "from" },
  record: {
    Reading: "get getPath prop has findKey equals",
    Selecting: "pick pickPaths omit filter filterMap",
    Transforming: "set setPath mapValues mapKeys mapEntries invert",
    Merging: "merge mergeDeep mergeWith",
    Converting: "keys values entries fromEntries",
  },
  order: { Comparing: "natural locale by combine reverse clamp" },
  predicate: {
    Testing: "isDefined isNullish isEmpty instanceOf equals",
    Combining: "not and or xor nand nor xnor",
  },
  string: {
    "Changing case": "words capitalize camelCase pascalCase snakeCase kebabCase",
    Reshaping: "truncate chunk reverse dedent",
    Parsing: "toInt toNumber",
    "Hashes and random text": "shard random",
  },
  function: {
    Caching: "memoize once",
    Pacing: "debounce debounceBy throttle limit schedule before after",
    Measuring: "timed stopwatch",
    Arguments: "curry partial flip spread",
    Branching: "when unless ifElse cond tap constant",
  },
  stream: {
    Creating: "from fromEvent fromObservable interval paginate",
    Transforming: "map mapConcurrent flatMap flatMapConcurrent flatten switchMap scan tap",
    Filtering: "filter filterMap uniqBy take takeWhile drop dropWhile until",
    "Grouping and pacing": "chunk chunkBy batch debounce throttle",
    "Joining and splitting": "concat zip merge broadcast distribute",
    Collecting: "toArray forEach reduce count first find some every groupBy",
    Results: "all partition oks tapErr",
    Text: "lines jsonLines toJsonLines toJsonArray",
  },
  channel: { Creating: "make topic queue" },
  testing: { "Trying every fault": "explore" },
  durable: { "Durable runs": "define event status resume" },
  otel: { Tracing: "spans" },
  eslint: { "The plugin": "default configs rules meta" },
}
