// The other end of node.py.
const readline = require("node:readline");
const vm = require("node:vm");

module.exports = async function serve(functions) {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const [name, ...args] = JSON.parse(line);
    try {
      // The timeout ends a search for the dates of a rule that has none.
      const call = () => functions[name](...args);
      const result = vm.runInNewContext("call()", { call }, { timeout: 20000 });
      console.log(JSON.stringify({ result }));
    } catch (error) {
      console.log(JSON.stringify({ error: String(error) }));
    }
  }
};
