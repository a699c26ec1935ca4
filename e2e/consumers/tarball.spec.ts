// One file, run in order, so that the package is packed once and each app is installed once.
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, test } from '@playwright/test'
import { projectRoot } from '../../.scripts/paths.ts'
import { findBrowser } from '../support/findBrowser.ts'
import { install, localOnly, pack, run, serve } from './consumer.ts'
import { appFlows, bundlerFlows, click } from './viteFlows.ts'

const slowTimeout = 900_000
let root
let tarball
let pageErrors

test.describe.configure({ mode: 'default' })

test.beforeAll(async () => {
  root = mkdtempSync(join(tmpdir(), 'crossyard-consumers-'))
  tarball = await pack(root)
})

test.afterAll(() => rmSync(root, { recursive: true, force: true }))

/** Fails a test whose page throws, or asks another host for anything. */
function watchPages() {
  test.beforeEach(async ({ context }) => {
    pageErrors = []
    context.on('weberror', (thrown) => pageErrors.push(thrown.error().message))
    const isOutside = ({ protocol, hostname }) =>
      protocol.startsWith('http') && !['localhost', '127.0.0.1'].includes(hostname)
    await context.route(isOutside, (route) => {
      pageErrors.push(`Outside request: ${route.request().url()}`)
      return route.abort()
    })
  })
  test.afterEach(() => expect(pageErrors).toEqual([]))
}

async function expectBothSends(folder) {
  expect(await run(folder, ['node', 'send.js'])).toBe(
    'yar delivered\nismp delivered\nbob 1000000000000000000\n',
  )
}

test('publint passes', async () => {
  const output = await run(projectRoot, ['npx', 'publint', 'run', '--strict', tarball])
  expect(output).toContain('All good')
})

test('are the types wrong? No', async () => {
  const output = await run(projectRoot, ['npx', 'attw', '--profile', 'esm-only', tarball])
  expect(output).toContain('crossyard/wagmi')
})

test.describe('in an empty folder', () => {
  let folder
  test.beforeAll(async () => {
    folder = await install('node', join(root, 'node'), tarball)
  })

  test('Node does both sends, and exits', () => expectBothSends(folder))

  test('no optional peer was installed, and nothing was compiled', () => {
    const files = readdirSync(join(folder, 'node_modules'), { recursive: true })
    expect(files).toContain('viem')
    expect(files.filter((path) => /^(react|wagmi|@tanstack|@playwright)$/.test(path))).toEqual([])
    expect(files.filter((path) => /build[\\/](Release|config\.gypi)$/.test(path))).toEqual([])
  })

  test.describe('a page with no bundler', () => {
    watchPages()
    test('delivers a message', async ({ page }) => {
      cpSync(join(import.meta.dirname, 'plain'), folder, { recursive: true })
      // Only as a server of static files: a preview changes none of them.
      const vite = join(projectRoot, 'node_modules/vite/bin/vite.js')
      const server = await serve(root, [vite, 'preview', '--outDir', folder, '--port', '0'])
      try {
        await page.goto(server.url)
        await expect(page.getByRole('status')).toHaveText('delivered')
      } finally {
        await server.stop()
      }
    })
  })
})

test.describe('Vite with React and wagmi', () => {
  const vite = 'node_modules/vite/bin/vite.js'
  let folder
  let server
  test.beforeAll(async () => {
    folder = await install('vite', join(root, 'vite'), tarball)
  })

  test('its types check', () => run(folder, ['npx', 'tsc']))

  test.describe('dev server', () => {
    test.beforeAll(async () => {
      server = await serve(folder, [vite, '--port', '0'])
    })
    test.afterAll(() => server.stop())
    watchPages()
    bundlerFlows(() => server.url)
  })

  test.describe('production build on a sub-path', () => {
    test.beforeAll(async () => {
      await run(folder, ['node', vite, 'build', '--base', '/sub/path/'])
      server = await serve(folder, [vite, 'preview', '--base', '/sub/path/', '--port', '0'])
    })
    test.afterAll(() => server.stop())

    test('its own tests pass with the fixture', async () => {
      const env = { APP_URL: server.url, CHROME_PATH: findBrowser() }
      const output = await run(folder, ['npx', 'playwright', 'test', '--workers=1'], env)
      expect(output).toMatch(/\d+ passed/)
    })

    test.describe(() => {
      watchPages()
      bundlerFlows(() => server.url)
      appFlows(() => server.url)
    })
  })
})

test.describe('Next with server rendering', () => {
  test.skip(!process.env.CI, 'Slow: set CI=1 to run it.')
  const next = 'node_modules/next/dist/bin/next'
  let folder
  test.beforeAll(async () => {
    test.setTimeout(slowTimeout)
    folder = await install('next', join(root, 'next'), tarball)
  })
  watchPages()

  for (const mode of ['dev', 'start'])
    test(`next ${mode} delivers a message`, async ({ page }) => {
      test.setTimeout(slowTimeout)
      if (mode === 'start') await run(folder, ['node', next, 'build'], localOnly)
      const server = await serve(folder, [next, mode, '--port', '0', '--hostname', 'localhost'])
      try {
        await expect.poll(server.output).toContain('Ready')
        const response = await page.goto(server.url, { waitUntil: 'networkidle' })
        expect(await response.text()).toContain('<output>nothing sent</output>')
        expect(page.workers()).toEqual([])
        await click(page, 'Connect')
        await click(page, 'Send coin')
        await expect(page.locator('output')).toHaveText('delivered')
        // A network on the server would have made this folder.
        expect(existsSync(join(folder, 'next-app'))).toBe(false)
      } finally {
        await server.stop()
      }
    })
})

test('a git URL gives the same working package', async () => {
  test.skip(!process.env.CI, 'Slow: set CI=1 to run it.')
  test.setTimeout(slowTimeout)
  const folder = await install('node', join(root, 'git'), `git+file://${projectRoot}`)
  await expectBothSends(folder)

  const filesOf = (path) => readdirSync(join(path, 'dist'), { recursive: true }).sort()
  expect(filesOf(join(folder, 'node_modules/crossyard'))).toEqual(filesOf(join(root, 'package')))
})
