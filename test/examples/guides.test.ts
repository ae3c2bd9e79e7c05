// What the guides claim beyond their examples. It repeats those, so it can't share their process.
import { sequels } from "../docs/extract.js"
import { itRunsEach } from "../docs/runner.js"

itRunsEach("doc-sequels", sequels())
