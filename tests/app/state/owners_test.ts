// That no value is left out of the state by oversight.
import assert from "node:assert/strict";
import { nodesIn, sourcesIn } from "../../support/source.ts";

/** What each owner forgets at a restart, on purpose. Any other field that can change must be read by its `save`. */
const NOT_SAVED = {
  Layers: "shown ceiling #drawnDim #goodbye #remindedAt #changedAt #drawing",
  NamedPages: "#made",
  Alerts: "listener #all #sent",
  LogStore: "restored skippedAt #placedThrough #replay #lastArrival #lastRow #lastError",
  Problems: "watcher #lastRank",
};

const nameOf = ({ type, name }) => type === "PrivateIdentifier" ? `#${name}` : name;

const owners = sourcesIn("src").filter(({ text }) => /^ {2}save\(/m.test(text)).flatMap((source) =>
  nodesIn(source, "ClassDeclaration").map(({ id, body: { body: members } }) => {
    const textOf = (method) => source.text.slice(...members.find(({ key }) => key.name === method)?.range ?? [0, 0]);
    const changing = members.filter(({ type, readonly }) => type === "PropertyDefinition" && !readonly);
    return {
      name: id.name,
      fields: changing.map(({ key }) => nameOf(key)),
      save: textOf("save"),
      restore: textOf("restore"),
    };
  })
).filter(({ save, restore }) => save && restore);

Deno.test("each field of an owner is saved, or is listed as not saved", () => {
  assert.ok(Object.keys(NOT_SAVED).every((name) => owners.some((owner) => owner.name === name)));
  for (const { name, fields, save } of owners) {
    const listed = NOT_SAVED[name]?.split(" ") ?? [];
    assert.deepEqual(fields.filter((field) => !save.includes(`this.${field}`) && !listed.includes(field)), [], name);
  }
});

Deno.test("each field that the layers and the store save is restored", () => {
  for (const { name, save, restore } of owners.filter(({ name }) => ["Layers", "LogStore"].includes(name))) {
    const saved = save.slice(save.indexOf("return {")).match(/\w+(?=: )/g);
    assert.deepEqual(saved.filter((field) => restore.split(new RegExp(`\\b${field}\\b`)).length < 3), [], name);
  }
});
