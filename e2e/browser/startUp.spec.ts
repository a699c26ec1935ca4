// A devnet that cannot start says why, and what it advises works.
import { mkdirSync, writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { expect, test } from './fixtures.ts'

async function messageOf(frame, code = 'start()') {
  await frame.waitForFunction(() => window.start)
  return frame.evaluate(`${code}.then(() => 'it started', ({ message }) => message)`)
}

async function embed(page, src, sandbox) {
  const attached = page.waitForEvent('framenavigated', (frame) => frame.url().startsWith(src))
  await page.setContent(`<iframe src="${src}" ${sandbox ? `sandbox="${sandbox}"` : ''}></iframe>`)
  return attached
}

/** A page of that origin, which the test itself serves from its own site. */
async function visitInsecure(page, site) {
  await page.route('http://insecure.invalid/**', async (route) => {
    const url = site + new URL(route.request().url()).pathname
    await route.fulfill({ response: await route.fetch({ url }) })
  })
  await page.goto('http://insecure.invalid/')
}

test('a sandboxed iframe on localhost', async ({ page, site }) => {
  const frame = await embed(page, site, 'allow-scripts')
  for (const code of ['start()', "deleteDevnet('crossyard')"]) {
    const message = await messageOf(frame, code)
    expect(message).toMatch(/sandboxed without `allow-same-origin`.*persist: false/s)
    expect(message).not.toContain('https')
  }
  expect(await messageOf(frame, 'start({ persist: false })')).toBe('it started')
  const allowed = await embed(page, site, 'allow-scripts allow-same-origin')
  expect(await messageOf(allowed)).toBe('it started')
})

test('a page over plain HTTP, and a secure page inside it', async ({ page, site, context }) => {
  await visitInsecure(page, site)
  expect(await messageOf(page)).toContain('this page is not on https or localhost')
  await context.route('https://secure.invalid/**', async (route) => {
    const url = site + new URL(route.request().url()).pathname
    await route.fulfill({ response: await route.fetch({ url }) })
  })
  const frame = await embed(page, 'https://secure.invalid/')
  expect(await messageOf(frame)).toContain('a page that embeds this one is not on https')
})

test('a file: page, to which Chrome gives storage', async ({ page, site }, testInfo) => {
  const file = testInfo.outputPath('page.html')
  writeFileSync(file, `<script type="module" src="${site}/page.js"></script>`)
  await page.goto(pathToFileURL(file).href)
  expect(await messageOf(page)).toBe('it started')
})

test('a browser that blocks site data', async ({ playwright, launchOptions, site }, testInfo) => {
  const profile = testInfo.outputPath('profile')
  mkdirSync(`${profile}/Default`, { recursive: true })
  const preferences = { profile: { default_content_setting_values: { cookies: 2 } } }
  writeFileSync(`${profile}/Default/Preferences`, JSON.stringify(preferences))
  const context = await playwright.chromium.launchPersistentContext(profile, launchOptions)
  try {
    const page = await context.newPage()
    await page.goto(site)
    for (const code of ['start()', "deleteDevnet('crossyard')"])
      expect(await messageOf(page, code)).toContain('the browser denies storage to this page')
  } finally {
    await context.close()
  }
})

for (const [policy, directive] of [
  ["worker-src 'self'", 'worker-src'],
  ["default-src 'self' 'unsafe-eval'", 'worker-src'],
  ["require-trusted-types-for 'script'", 'require-trusted-types-for'],
])
  test(`the content security policy ${policy}`, async ({ page, site }) => {
    await page.goto(`${site}/?content-security-policy=${encodeURIComponent(policy)}`)
    expect(await messageOf(page)).toContain(`content security policy forbids it, by \`${directive}`)
  })

test('an option that cannot be posted to the worker is refused by name', async ({ page }) => {
  const code = 'start({ persist: false, chains: new Proxy({ alpha: {} }, {}) })'
  expect(await messageOf(page, code)).toContain('createDevnet takes plain data')
})

test('a worker that is missing, or broken, is not blamed on a policy', async ({ page }) => {
  const from = (url) => messageOf(page, `start({ worker: () => new Worker(${url}) })`)
  const messages = [
    await from("'/missing.js'"),
    await from("URL.createObjectURL(new Blob(['boom()']))"),
    await messageOf(page, '(delete window.Worker, start())'),
  ]
  expect(messages).toEqual(
    ['its script did not load', 'boom is not defined', 'no Web Workers'].map((text) =>
      expect.stringContaining(text),
    ),
  )
  expect(messages.join()).not.toContain('policy')
})
