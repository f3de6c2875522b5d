import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Draft } from '#src/rewrite/draft.js';
import { insert, replace, shared, textOfEdit } from '#src/rewrite/edits.js';
import { EditSet, Revision } from '#src/rewrite/revision.js';
import { TextFile } from '#src/syntax/text.js';

const RUNS = { seed: 20, numRuns: 300 };

// No character occurs twice in a file, or also in new text, so each can be traced by its value.
const fileOf = (length) =>
  new TextFile('A', Array.from({ length }, (_, index) => String.fromCharCode(0x4e00 + index)).join(''));

const rangeIn = (length) =>
  fc.tuple(fc.nat(length), fc.nat(4)).map(([start, size]) => ({ start, end: Math.min(length, start + size) }));
const wishesIn = (length) =>
  fc.array(fc.tuple(rangeIn(length), fc.array(fc.oneof(fc.stringMatching(/^[a-z]{0,3}$/), rangeIn(length)))));

function admitted(file, wishes) {
  const set = new EditSet();
  for (const [range, code] of wishes) {
    const edit = replace({ file, ...range }, code);
    if (edit.end <= file.text.length && set.admits(edit)) set.add(edit);
  }
  return set.edits;
}

const file = fileOf(40);

test('admitted edits are in order and apart, and a refused one touches one of them', () => {
  fc.assert(
    fc.property(wishesIn(40), (wishes) => {
      const edits = admitted(file, wishes);
      edits.slice(1).forEach((edit, index) => expect(edit.start).toBeGreaterThan(edits[index].end));
      for (const [{ start, end }] of wishes) {
        expect(edits.some((edit) => edit.start <= end && start <= edit.end)).toBe(true);
      }
    }),
    RUNS,
  );
});

test('shared insertions at one point queue up, each text once, and no other edit joins them', () => {
  const set = new EditSet();
  const offer = (edit) => set.admits(edit) && (set.add(edit), true);
  expect(['b', 'a', 'b'].map((text) => offer(shared(insert(file, 5, text))))).toEqual([true, true, true]);
  expect(offer(insert(file, 5, 'c'))).toBe(false);
  expect(offer(shared(replace({ file, start: 5, end: 6 }, 'a')))).toBe(false);
  const range = { file, start: 8, end: 9 };
  expect(['x', 'x', 'y'].map((text) => offer(shared(replace(range, text))))).toEqual([true, true, false]);
  expect(set.edits.map(textOfEdit)).toEqual(['b', 'a', 'x']);
});

test('a revision is its edits spliced in from the end', () => {
  fc.assert(
    fc.property(wishesIn(40), (wishes) => {
      const edits = admitted(file, wishes);
      const splice = (text, edit) => text.slice(0, edit.start) + textOfEdit(edit) + text.slice(edit.end);
      expect(new Revision(file, edits).text).toBe(edits.reduceRight(splice, file.text));
    }),
    RUNS,
  );
});

test('after any number of passes, kept and copied text knows where it began', () => {
  fc.assert(
    fc.property(fc.array(wishesIn(25), { maxLength: 4 }), (passes) => {
      const draft = new Draft();
      const current = () => draft.edited.get('A') ?? file;
      for (const wishes of passes) draft.revise(current(), admitted(current(), wishes));
      [...current().text].forEach((char, offset) => {
        if (char > 'z') expect(file.text[draft.originOf(current(), offset)]).toBe(char);
      });
    }),
    RUNS,
  );
});

test('a followed range keeps all of its text that no edit replaced, and the text of the edits in it', () => {
  fc.assert(
    fc.property(wishesIn(40), rangeIn(40), (wishes, range) => {
      const edits = admitted(file, wishes);
      const revision = new Revision(file, edits);
      const { start, end } = revision.follow(range);
      const followed = revision.text.slice(start, end);
      for (let offset = range.start; offset < range.end; offset++) {
        const edit = edits.find((next) => next.start <= offset && offset < next.end);
        expect(followed).toContain(edit ? textOfEdit(edit) : file.text[offset]);
      }
    }),
    RUNS,
  );
});
