import { enforce } from "./breaches.ts";

function checkedBytes(body) {
  const text = JSON.stringify(body);
  const bytes = Buffer.byteLength(text);
  enforce("messageBytes", bytes, text);
  return bytes;
}

export function limitedQueue(queue) {
  return {
    async send(body, options) {
      checkedBytes(body);
      return queue.send(body, options);
    },
    async sendBatch(messages, options) {
      const sizes = [...messages].map(({ body }) => checkedBytes(body));
      const total = sizes.reduce((sum, size) => sum + size, 0);
      enforce("messagesPerBatch", sizes.length, "sendBatch");
      enforce("batchBytes", total, "sendBatch");
      return queue.sendBatch(messages, options);
    },
  };
}
