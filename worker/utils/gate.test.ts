import { expect, test } from 'vitest'
import { Gate } from './gate.ts'
import { nextTask } from './nextTask.ts'

test('shared tasks overlap, an exclusive one runs alone, and a failure blocks nothing', async () => {
  const gate = new Gate()
  const log = []
  const task = (name) => async () => {
    log.push(`${name} in`)
    await nextTask()
    log.push(`${name} out`)
    throw new Error(name)
  }
  await Promise.allSettled([
    gate.shared(task('a')),
    gate.shared(task('b')),
    gate.exclusive((earlier) => earlier.then(task('X'))),
    gate.shared(task('c')),
  ])
  expect(log.join(', ')).toBe('a in, b in, a out, b out, X in, X out, c in, c out')
})
