// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IApp} from "@hyperbridge/core-v2/contracts/interfaces/IApp.sol";

/// An app as a relayer sees it: the four callbacks, and the errors of the published token contracts.
interface IIsmpAppV2 is IApp {
    error UnsupportedChain();
    error UnauthorizedSource();
    error InvalidAddress(uint256 length);
}
