import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import { steadyClock } from "../../src/runtime/time.ts";

const DAY = 86_400_000;

/** Gives a function that moves the date and the timer, and tells how far the clock then moved. */
function mover(t: TestContext): (date: number, timer: number) => number {
  const at = { date: 100 * DAY, timer: 5000 };
  t.mock.method(Date, "now", () => at.date);
  t.mock.method(performance, "now", () => at.timer);
  const clock = steadyClock();
  return (date, timer) => {
    const before = clock();
    at.date += date;
    at.timer += timer;
    return clock() - before;
  };
}

test("the clock is the system's while that goes forward", (t) => {
  const move = mover(t);
  assert.deepEqual([move(10, 10), move(0, 500), move(DAY, 1)], [10, 0, DAY]);
});

test("set back, it runs on with the date or the timer, and does not leap when the date is put right", (t) => {
  const move = mover(t);
  assert.equal(move(-DAY, 20), 20);
  assert.deepEqual([move(30, 30), move(1000, 0), move(0, 40)], [30, 1000, 40]);
  assert.equal(move(DAY, 5), 5);
  assert.equal(move(7, 7), 7);
});

test("it never goes back, though the timer does", (t) => {
  const move = mover(t);
  assert.deepEqual([move(-DAY, -5000), move(10, 10)], [0, 10]);
});
