export { type Channel, make, type Receiver, type Sender } from "./channel.js"
export { queue, type Queue, type QueueOptions } from "./queue.js"
export { type Subscription, topic, type Topic } from "./topic.js"
