import { compileText } from '../support/solidity.ts'
import { audit } from './audit.ts'
import { deploy, expectRead, licensed, load, search, write } from './contractSteps.ts'
import { card, expect, expectStatus, field, follow, press, send, test } from './fixtures.ts'

const source = licensed(`
contract First {
  struct Pair { address who; uint8[] marks; }
  event Paid(address indexed from, address to, uint256 amount);
  error Refused(string why, address who);
  function pay(address from, address to) external returns (bytes4) {
    emit Paid(from, to, 5);
    return 0x8da5cb5b;
  }
  function who() external pure returns (address) { return 0x4444444444444444444444444444444444444444; }
  function text() external pure returns (string memory) { return "0x4869"; }
  function tag() external pure returns (bytes4) { return 0x8da5cb5b; }
  function pair() external pure returns (Pair memory made) {
    made.marks = new uint8[](2);
    (made.marks[0], made.marks[1]) = (1, 255);
  }
  function refuse() external view { revert Refused("0x4869", msg.sender); }
}
contract Second {
  event Paid(address from, address indexed to, uint256 amount);
  function pay(address to, address from) external { emit Paid(from, to, 5); }
}
library Ways {
  enum Way { Up, Down }
  function flip(Way way) public pure returns (Way) { return way == Way.Up ? Way.Down : Way.Up; }
}
contract Walker {
  function turn() external pure returns (Ways.Way) { return Ways.flip(Ways.Way.Up); }
}`)

const [account1, account2] = [
  '0x70997970C51812dc3A010C7d01b50e0d17dc79C8',
  '0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC',
]

test('values are shown by their types, with the ABI of their own contract', async ({ page }) => {
  const { First, Second, Ways, Walker } = compileText(source)
  await page.goto('#/contracts')

  await test.step('reads, from an artifact of abi and bin', async () => {
    await load(page, 'First', { abi: First.abi, bin: First.bytecode.slice(2) })
    await deploy(page, 'First')
    await expectRead(page, 'who()', `0x4444…44440x${'4'.repeat(40)}`)
    await expectRead(page, 'text()', '0x4869')
    await expectRead(page, 'tag()', /^0x8da5cb5bowner a guess/)
    await expectRead(page, 'refuse()', 'First refused on Alpha: Refusedwhy0x4869whoAccount 0')
    await expectRead(page, 'pair()', 'First.Pairwho0x0000…0000marks[0]1[1]255')
    await audit(page, 'contracts-read')
  })

  await test.step("a later contract, from Remix, changes nothing of the first one's", async () => {
    const parties = { 'from address': account1, 'to address': account2 }
    const first = await write(page, 'pay(address,address)', parties)
    await load(page, 'Second', { abi: Second.abi, data: { bytecode: { object: Second.bytecode } } })
    await deploy(page, 'Second')
    const second = await write(page, 'pay(address,address)', parties)

    await search(page, second)
    await expect(card(page, 'Input')).toContainText('paytoAccount 2fromAccount 1')
    await expect(card(page, 'Logs')).toContainText('SecondPaidfromAccount 1toAccount 2')
    await search(page, first)
    await expect(card(page, 'Input')).toContainText('payfromAccount 1toAccount 2')
    await expect(card(page, 'Logs')).toContainText('FirstPaidfromAccount 1toAccount 2')
    await page.getByText('First.pay').click()
    await expect(card(page, 'Call trace')).toContainText('Output0x8da5cb5b')
  })

  await test.step('an artifact is linked by an address, or with that of its library', async () => {
    await follow(page, 'Contracts')
    const linkReferences = { 'e2e/Inline.sol': { Ways: [] } }
    await load(page, 'Walker', { ...Walker, linkReferences })
    await field(page, 'Library Ways address').fill(account1)
    await press(page, 'Deploy')
    await expect(page.getByRole('alert')).toHaveText('Alpha has no code at the address of Ways.')
    await load(page, 'Ways', Ways)
    await field(page, 'Contract to deploy').selectOption('Walker (Walker.json)')
    await deploy(page, 'Walker', 'Alpha and Beta, linked with Ways')
    await expectRead(page, 'turn()', '1')
  })

  await test.step("the system contracts' functions have the names of their structs", async () => {
    await page.goto('#/explorer/alpha')
    await expect(card(page, 'Contracts').getByRole('link', { name: 'First' })).toHaveCount(1)
    const gateway = await page.getByRole('link', { name: 'TokenGateway' }).getAttribute('title')
    await page.goto('#/send/call')
    await field(page, 'Contract').fill(gateway)
    await field(page, 'Function').selectOption('onAccept(IncomingPostRequest)')
    await expect(page.locator('legend')).toContainText(['IncomingPostRequest', 'PostRequest'])
    await expect(field(page, 'Function')).not.toContainText('((')
  })

  await test.step("a bridge's message and a GET have their units", async () => {
    await send(page, 'bridge', { Amount: '12.5' })
    await expect(card(page, 'Payload')).toContainText(/Amount12.5 YUSDToken.*RecipientAccount 0/)
    await expect(card(page, 'Payload')).toContainText('amount12500000 12.5 YUSD')
    await audit(page, 'message-bridge')
    await send(page, 'get')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText(/Account 1Balance10\s000 BETANonce0/)
    await audit(page, 'message-get-values')
  })
})
