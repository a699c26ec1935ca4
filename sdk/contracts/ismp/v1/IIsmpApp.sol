// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IApp} from "@hyperbridge/core/contracts/interfaces/IApp.sol";

/// An app as a relayer sees it: the six callbacks, and the errors of its usual base contracts and token.
interface IIsmpApp is IApp {
    error UnexpectedCall();
    error UnauthorizedCall();
    error EnforcedPause();
    error ERC20InsufficientBalance(address sender, uint256 balance, uint256 needed);
    error ERC20InsufficientAllowance(address spender, uint256 allowance, uint256 needed);
}
