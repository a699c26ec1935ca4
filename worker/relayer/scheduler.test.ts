import { afterEach, expect, test, vi } from 'vitest'
import { Scheduler } from './scheduler.ts'

afterEach(() => vi.useRealTimers())

function relayerWith(jobs, extra = {}) {
  const relayer = {
    name: 'counter',
    jobs,
    step: async () => relayer.jobs > 0 && relayer.jobs-- > 0,
    stalls: () => [],
    ...extra,
  }
  return relayer
}

function started(relayers) {
  const scheduler = new Scheduler({ relayers: () => relayers, now: () => 1000n })
  scheduler.start()
  return scheduler
}

test('settles once no relayer has work, and reports one that throws', async () => {
  const broken = relayerWith(0, { name: 'broken', step: () => Promise.reject(new Error('boom')) })
  const healthy = relayerWith(5)
  const scheduler = started([broken, healthy])
  await scheduler.settle()
  expect(healthy.jobs).toBe(0)
  expect([broken, healthy].map((one) => scheduler.stalls(one))).toEqual([['Error: boom'], []])

  broken.step = async () => false
  await scheduler.settle()
  expect([scheduler.stalls(broken), scheduler.lastError(broken)]).toEqual([[], 'Error: boom'])
})

test('while stopped it does nothing but the steps that it is asked for', async () => {
  const relayer = relayerWith(5)
  const scheduler = started([relayer])
  await scheduler.stop()
  await scheduler.settle()
  expect(await scheduler.step([relayer])).toBe(true)
  expect(relayer.jobs).toBe(4)
})

test('keeps a timer only while a relayer waits for a time', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  let wakeAt = 1060n
  const relayer = relayerWith(0, { wakeAt: () => wakeAt })
  await started([relayer]).settle()
  relayer.jobs = 1
  wakeAt = undefined

  vi.advanceTimersByTime(59_999)
  expect(vi.getTimerCount()).toBe(1)
  vi.advanceTimersByTime(1)
  await expect.poll(() => relayer.jobs).toBe(0)
  expect(vi.getTimerCount()).toBe(0)
})
