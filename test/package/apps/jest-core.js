const { angleBetween } = require('shortest-arc');

test('the core', () => {
  expect(angleBetween([0, 1, 0], [0, -1, 0])).toBe(Math.PI);
});
