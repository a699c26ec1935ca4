import { card, expect, expectStatus, field, follow, press, send, test } from './fixtures.ts'

const version = (page, number) => page.getByRole('link', { name: `ISMP version ${number}` })

test('snapshots and versions agree across tabs, exports and the first release', async ({
  page,
  context,
}) => {
  const [snapshots, data] = [card(page, 'Snapshots'), card(page, 'Data')]
  const other = await context.newPage()
  await page.goto('#/controls')

  await test.step('what the first release kept in localStorage is carried over', async () => {
    await press(page, 'Take a snapshot')
    await expect(snapshots).toContainText('Took “Snapshot 1”')
    const key = 'playground.crossyard-playground-v1.snapshots'
    const time = Date.UTC(2026, 5, 15, 12) / 1000
    const earlier = JSON.stringify([
      { id: '0x1', time },
      { id: '0x9', time },
    ])
    await page.evaluate(([key, earlier]) => localStorage.setItem(key, earlier), [key, earlier])
    await page.reload()
    await expect(snapshots.getByRole('listitem')).toHaveText([/^Snapshot 1, 1\d Jun 2026/])
    await expect.poll(() => page.evaluate((key) => localStorage.getItem(key), key)).toBe(null)
  })

  await test.step('they are named and released, in every tab', async () => {
    await send(page, 'coin')
    await expectStatus(page, 'Delivered')
    await follow(page, 'Controls')
    await other.goto('#/controls')
    for (const name of ['<b>Paid</b>', 'Spare']) {
      await field(page, 'Snapshot name').fill(name)
      await press(page, 'Take a snapshot')
      await expect(card(other, 'Snapshots').getByRole('list')).toContainText(name)
    }
    await press(other.getByRole('listitem').filter({ hasText: 'Spare' }), 'Release')
    await press(other, 'Release it')
    await expect(snapshots.getByRole('listitem')).toHaveText([/^Snapshot 1/, /^<b>Paid<\/b>/])
  })
  const [download] = await Promise.all([page.waitForEvent('download'), press(data, 'Export')])

  await test.step('a tab keeps its version when another switches', async () => {
    await press(other, 'Switch to version 2')
    await expect(version(other, 2)).toBeVisible()
    await page.reload()
    await expect(version(page, 1)).toBeVisible()
    await press(data, 'Reset')
    await press(data, 'Delete')
    await expect(data).toContainText('The network is new.')
    await expect(snapshots.getByRole('listitem')).toHaveCount(0)
  })

  await test.step("the other version's file is offered a switch, and holds the snapshots", async () => {
    await card(other, 'Data')
      .locator('input[type=file]')
      .setInputFiles(await download.path())
    await press(other, 'Replace')
    await expect(card(other, 'Data')).toContainText('holds a network of ISMP version 1.')
    await press(other, 'Switch to version 1 and import')
    await expect(version(other, 1)).toBeVisible()
    await expect(page.getByText('The network is new.')).toBeHidden()
    await expect(snapshots.getByRole('listitem')).toHaveText([/^Snapshot 1/, /^<b>Paid<\/b>/])
    await press(snapshots.getByRole('listitem').first(), 'Revert')
    await follow(other, 'Messages')
    await expect(other.getByText('No messages here')).toBeVisible()
  })
})
