// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {DispatchGet, DispatchPostResponse} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {IIsmpDispatcher} from "../IIsmpDispatcher.sol";

/// How apps send through a version 1 host, and what it logs of their responses.
interface IIsmpDispatcherV1 is IIsmpDispatcher {
    event GetRequestEvent(
        string source,
        string dest,
        address indexed from,
        bytes[] keys,
        uint256 height,
        uint256 nonce,
        uint256 timeoutTimestamp,
        bytes context,
        uint256 fee
    );
    event PostResponseEvent(
        string source,
        string dest,
        address indexed from,
        bytes to,
        uint256 nonce,
        uint256 timeoutTimestamp,
        bytes body,
        bytes response,
        uint256 responseTimeoutTimestamp,
        uint256 fee
    );
    event PostResponseFunded(bytes32 indexed commitment, uint256 newFee);
    event PostResponseHandled(bytes32 indexed commitment, address relayer);
    event PostResponseTimeoutHandled(bytes32 indexed commitment, string dest);

    error UnknownResponse();
    error UnauthorizedResponse();
    error DuplicateResponse();

    function dispatch(DispatchGet memory get) external payable returns (bytes32 commitment);

    function dispatch(DispatchPostResponse memory post) external payable returns (bytes32 commitment);

    function fundResponse(bytes32 commitment, uint256 amount) external payable;
}
