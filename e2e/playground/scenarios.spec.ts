import type { Page } from '@playwright/test'
import { audit } from './audit.ts'
import { search } from './contractSteps.ts'
import { card, expect, expectStatus, field, follow, press, test } from './fixtures.ts'

async function play(page: Page, title: string, finding: RegExp) {
  await page.getByRole('button', { name: title }).click()
  await expect(card(page, title)).toContainText(/Done|Failed/)
  await expect(card(page, title)).toContainText(finding)
  await expect(card(page, title)).toContainText('Done')
}

test('each scenario runs, and the explorer shows what it left', async ({ page }) => {
  await page.goto('#/scenarios')
  await play(page, 'A first message', /Account 1 gained 1 BETA/)
  await play(page, 'A rejected call', /The reason is EmptyNote\(\)/)
  await play(page, "A fisherman's veto", /The hub deleted it in block \d+/)
  await play(
    page,
    'A relayer race',
    /sleepy earned 0 DAI, race-greedy earned 0 DAI, race-nimble earned 5 DAI/,
  )
  await play(page, 'A timeout and a refund', /It got 5 DAI back/)
  await play(
    page,
    'A token to a parachain',
    /gained 100 YARD on Para.*60 YARD stay locked on Alpha, and 60 YARD exist on Para/,
  )
  await audit(page, 'scenarios')
  await play(page, 'A reorg drops a message', /Account 1 gained 0 BETA.*Dropped/)

  await test.step('the block tree has the fork', async () => {
    await follow(page, 'The old block is now on a side branch.')
    await expect(page.getByRole('link', { name: /On a side branch/ })).toHaveCount(1)
    await audit(page, 'explorer')
    await follow(page, /On a side branch/)
    await expect(page.getByText('This block is on a side branch')).toBeVisible()
    await expect(card(page, 'Transactions')).toContainText('depositAndSend')
    await audit(page, 'block')
  })

  await test.step('a rejected call, down to its transaction', async () => {
    await follow(page, 'Messages')
    await follow(page, /Call to sign/)
    await expectStatus(page, 'Rejected')
    await expect(page.getByRole('alert')).toContainText('EmptyNote()')
    const messageUrl = page.url()
    const hash = await card(page, 'Timeline').getByTitle(/^0x/).first().getAttribute('title')

    await search(page, ` ${hash.toUpperCase()} `)
    await expect(card(page, 'Logs')).toContainText(/YarRequestSendyarTx.*targetGuestbook/)
    await expect(card(page, 'Call trace')).toContainText('YarRequest.')
    await audit(page, 'transaction')
    await search(page, messageUrl.slice(-66))
    await expect(page).toHaveURL(messageUrl)
  })

  await test.step('the trie path of a proof', async () => {
    await follow(page, 'Messages')
    await follow(page, /Still honest/)
    await card(page, 'Timeline').getByText('Proof', { exact: true }).first().click()
    await follow(page, 'See its path through the trie')
    // The word holds the payer, Account 0.
    await expect(card(page, 'State')).toContainText('f39fd6e51aad88f6f4ce6ab8827279cfffb92266')
    const slotProof = card(page, 'Proof of the slot')
    await expect(slotProof).toContainText(/Leaf0x\S+?New.*The leaf holds the value/)
    await expect(slotProof.locator('span[data-slot=shared]').first()).toBeVisible()
    await audit(page, 'account')
    await field(page, 'At block').fill('1')
    await expect(slotProof).toContainText(/Branch0x\S+?Shared.*it is absent/)
    await field(page, 'At block').fill('9999')
    await expect(page.getByRole('alert')).toContainText('Alpha has reached only block')
  })

  await test.step("the parachain's blocks and accounts", async () => {
    await follow(page, 'Network')
    await follow(card(page, 'Network map'), /^Para #[1-9]/)
    await expect(card(page, 'Modules')).toContainText('Token gateway module')
    await follow(card(page, 'Blocks'), /^#/)
    await expect(card(page, 'Call')).toContainText(/nameteleport.*amount40000000000000000000/)
    await audit(page, 'parachain-block')
    await search(page, '0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266')
    await follow(page, 'Account on Para')
    await expect(card(page, 'State')).toContainText('Gateway token60 YARD')
    await audit(page, 'parachain-account')
  })

  await test.step('search by number and address', async () => {
    await search(page, '1')
    await audit(page, 'search')
    await follow(page, 'Block #1 on ISMP hub')
    await expect(card(page, 'Header')).toContainText('MMR root')
    await follow(page, 'ISMP hub')
    await press(page, 'Older')
    await expect(card(page, 'Blocks')).toContainText('StateCommitmentVetoed')
    await audit(page, 'hub')
    await search(page, '0x70997970c51812dc3a010c7d01b50e0d17dc79c8')
    await follow(page, 'Account on Beta')
    await expect(card(page, 'State')).toContainText(/Balance10\s001 BETA/)
    await search(page, '100% <b>what</b>?')
    await expect(page.getByRole('main')).toContainText('100% <b>what</b>?')
    await expect(page.getByRole('alert')).toContainText('Enter a hash')
    await search(page, `0x${'ab'.repeat(32)}`)
    await expect(page.getByText('Nothing found')).toBeVisible()
  })
})
