import { expect, test } from 'vitest';
import { chiSquareSurvival, inverseChiSquare, inverseStudent, studentCdf } from '../../src/math/student.js';
import { expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';

test("Student's and the chi-square distribution agree with mpmath and SciPy in the centre and in both tails", () => {
  for (const { probability, freedom, student, chiSquare } of reference('regression-values').quantiles) {
    const label = `${probability} on ${freedom}`;
    expectNear(inverseStudent(probability, freedom) / student, 1, 1e-9, label);
    expectNear(studentCdf(student, freedom) / probability, 1, 1e-9, label);
    expectNear(inverseChiSquare(probability, freedom) / chiSquare, 1, 1e-9, label);
    expectNear(chiSquareSurvival(chiSquare, freedom) / (1 - probability), 1, 1e-9, label);
  }
});

test('the centre and the ends are exact', () => {
  expect([studentCdf(0, 3), studentCdf(Infinity, 3), inverseStudent(0.5, 3), chiSquareSurvival(0, 3)]).toEqual([
    0.5, 1, 0, 1,
  ]);
});
