import { anyNumber, mock, never, verify } from 'doublecast';

it('has no expectation', () => {});

it('only verifies', () => {
  verify(mock(), never()).save();
});

it("verifies with Jasmine's matchers", () => {
  const repo = mock();
  repo.save({ id: 1, name: 'ann' }, [1, 2]);
  verify(repo).save(jasmine.objectContaining({ id: jasmine.any(Number) }), jasmine.arrayContaining([2]));
  verify(repo, never()).save(jasmine.objectContaining({ id: 2 }), jasmine.anything());
});

it('expects with our matchers', () => {
  expect({ id: 1 }).toEqual({ id: anyNumber() });
  expect({ id: 'a' }).not.toEqual({ id: anyNumber() });
});

it('finds a mock equal to itself alone', () => {
  const one = mock();
  expect([one]).toEqual([one]);
  expect([one]).not.toEqual([mock()]);
});

it('keeps the context of a spec', function () {
  expect(this).toEqual(jasmine.any(Object));
});
