// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {DispatchGet} from "@hyperbridge/core-v2/contracts/interfaces/IDispatcher.sol";
import {IIsmpDispatcher} from "../IIsmpDispatcher.sol";

/// How apps send through a version 2 host.
interface IIsmpDispatcherV2 is IIsmpDispatcher {
    event GetRequestEvent(
        string source,
        string dest,
        bytes from,
        bytes[] keys,
        uint256 height,
        uint256 nonce,
        uint256 timeoutTimestamp,
        bytes context,
        uint256 fee
    );

    function dispatch(DispatchGet memory get) external payable returns (bytes32 commitment);
}
