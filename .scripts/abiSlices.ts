/**
 * The functions, events and errors of a contract that sending, tracking and relaying meet.
 * They make its `<contract>CoreAbi`, which the SDK takes because a whole ABI would weigh on dApps.
 */
export const coreNames: Record<string, readonly string[]> = {
  YarHub: [
    ...['allowance', 'credited', 'deposits', 'feesRatio', 'progress', 'relayer', 'wrappedYarTXs'],
    ...['CreateTransaction', 'ExecuteTransaction', 'CommitTransaction'],
  ],
  YarRequest: [
    ...['approvals', 'approve', 'approveAndCallApp', 'deposit', 'depositAndSend'],
    ...['send', 'sendFrom', 'trustedPayer', 'Approve', 'Deposit', 'Send', 'SendApproved'],
    ...['AddressEmptyCode', 'FailedCall', 'InsufficientBalance'],
    ...['ReentrancyGuardReentrantCall', 'SafeERC20FailedOperation'],
  ],
  HostMessages: [
    ...['challengePeriod', 'consensusState', 'consensusUpdateTime', 'feeToken', 'frozen'],
    ...['latestStateMachineHeight', 'stateMachineCommitmentUpdateTime', 'unStakingPeriod'],
    ...['uniswapV2Router', 'StateCommitmentVetoed', 'StateMachineUpdated'],
    ...['GetRequestHandled', 'GetRequestTimeoutHandled'],
    ...['PostRequestHandled', 'PostRequestTimeoutHandled'],
    ...['FrozenHost', 'UnauthorizedAction', 'UnknownRequest', 'WithdrawalFailed'],
  ],
}
