const Ajv = require("ajv/dist/2020");

function verdicts(schema, annotations, documents) {
  const validate = new Ajv({ strict: true, keywords: annotations }).compile(schema);
  return documents.map((document) => validate(document));
}

require("./serve")({ verdicts });
