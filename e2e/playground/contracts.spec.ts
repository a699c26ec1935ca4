import { compileText } from '../support/solidity.ts'
import { audit } from './audit.ts'
import { compile, deploy, expectRead, write } from './contractSteps.ts'
import { card, expect, expectStatus, field, follow, openForm, press, test } from './fixtures.ts'

async function deployTemplate(page, template, name) {
  await field(page, 'Template').selectOption(template)
  await compile(page, name)
  await deploy(page, name)
}

test('templates and artifacts compile, deploy to two chains and talk', async ({ page }) => {
  const compilerRequests = []
  page.on(
    'request',
    (request) => request.url().includes('/solc/') && compilerRequests.push(request),
  )
  const call = card(page, 'Call')
  await page.goto('#/contracts')

  await test.step('an error is shown in its line', async () => {
    await field(page, 'Solidity source').fill('// Größe\ncontract A {\n  uint x = missing;\n}')
    expect(compilerRequests).toEqual([])
    await press(page, 'Compile')
    await expect(page.getByRole('alert')).toHaveText('Line 3: Undeclared identifier.')
    await expect(page.locator('.cm-lintRange-error')).toHaveText('missing')
    await audit(page, 'contracts-error')
    await press(page, 'Restore')
  })

  await test.step('the YAR template', async () => {
    await deployTemplate(page, 'YAR app', 'Counter')
    await expect(field(call, 'Function').locator(':checked')).toHaveText('addOn(uint256,uint256)')
    await field(call, 'amount uint256').fill('7')
    await press(call, 'Send the transaction')
    await expect(call).toContainText('Call to addDelivered')
    await audit(page, 'contracts')
    await field(call, 'Chain').selectOption('Beta')
    await expectRead(page, 'count()', '7')
    await write(page, 'setPeer(uint256,address)', { 'peer address': `0x${'1'.repeat(40)}` })
  })

  await test.step('the YAR receiver is led to a call from another chain', async () => {
    await deployTemplate(page, 'YAR receiver', 'Guestbook')
    await field(call, 'Chain').selectOption('Alpha')
    await press(call, 'Send the transaction')
    await follow(call, 'Call it from another chain.')
    await press(page, 'Sign and send')
    await expectStatus(page, 'Delivered')
    await follow(page, 'Contracts')
    await expectRead(page, 'lastNote()', 'Hello')
  })

  await test.step("a YarTX that a token refuses has amounts in the token's units", async () => {
    await deployTemplate(page, 'ERC-20 token', 'Token')
    const token = page.url().slice(-42)
    await openForm(page, 'call')
    await field(page, 'Contract').fill(token)
    await field(page, 'Function').selectOption('transfer(address,uint256)')
    await field(page, 'to address').fill(token)
    await field(page, 'value uint256').fill('1.5 ether')
    const reason = /ERC20InsufficientBalancesenderYarResponse.*needed1500000000000000000 1.5 \w+/
    await expect(card(page, 'Quote')).toContainText(reason)
    await press(page, 'Sign and send')
    await expect(page.getByRole('alert')).toContainText(reason)
    await audit(page, 'message-refused')
    await follow(page, 'Contracts')
  })

  await test.step('the ISMP template', async () => {
    await deployTemplate(page, 'ISMP app', 'Mailbox')
    await expect(field(call, 'Function').locator('option')).toContainText([
      'send(uint256,string,uint64,uint256)',
      'onAccept(IncomingPostRequest)',
    ])
    await field(call, 'text string').fill('Ahoy')
    await press(call, 'Send the transaction')
    await expect(call).toContainText(/after you allowed Mailbox [\d.]+ DAI.*POST “Ahoy”Delivered/)
    await press(call, 'Let it spend mine')
    await expect(call).toContainText('may now spend')
    await press(call, 'Give it 100')
    await expect(call).toContainText('has 100 DAI more')
    await follow(page, 'Messages')
    await follow(page, /Response “Got it: Ahoy”/)
    await expectStatus(page, 'Delivered')
    await follow(page, 'Contracts')
  })

  await test.step('an artifact, whose YarTX needs an allowance', async () => {
    const { Sender } = compileText(`pragma solidity ^0.8.24;
      import {YarApp} from "crossyard/contracts/yar/YarApp.sol";
      contract Sender is YarApp {
        constructor(address yarRequest_, address yarResponse_) YarApp(yarRequest_, yarResponse_) {}
        function poke(uint256 chainId) external { _sendToPeer(chainId, ""); }
        receive() external payable {}
      }`)
    const dataTransfer = await page.evaluateHandle(
      (json) => {
        const transfer = new DataTransfer()
        transfer.items.add(new File([json], 'Sender.json'))
        return transfer
      },
      JSON.stringify({ abi: Sender.abi, bytecode: { object: Sender.bytecode } }),
    )
    await field(page, 'Solidity source').dispatchEvent('drop', { dataTransfer })
    await expect(page.getByText('Loaded Sender from Sender.json.')).toBeVisible()
    await deploy(page, 'Sender')
    await field(call, 'Function').selectOption('poke(uint256)')
    await press(call, 'Send the transaction')
    await follow(call, /Stuck/)
    await page.getByText(/is short by/).waitFor()
    await press(page, 'Approve the app')
    await expectStatus(page, 'Delivered')
  })
})
