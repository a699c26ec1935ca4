// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IncomingPostRequest} from "@hyperbridge/core/contracts/interfaces/IApp.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {HostCore} from "./HostCore.sol";

/// Carries out the hub's orders to a host. A body is one byte for the action, then its parameters,
/// which differ between versions. It sends nothing, so it needs no other callback.
abstract contract HostManagerCore is ERC165 {
    bytes1 private constant WITHDRAW = 0x00;
    bytes1 private constant SET_HOST_PARAMS = 0x01;

    address payable internal immutable _host;

    error UnauthorizedAction();
    error UnknownAction(bytes1 action);

    constructor(address payable host_) {
        _host = host_;
    }

    function onAccept(IncomingPostRequest calldata incoming) external {
        if (msg.sender != _host) revert UnauthorizedAction();
        if (!Bytes.equal(incoming.request.source, HostCore(_host).hyperbridge())) revert UnauthorizedAction();
        bytes calldata body = incoming.request.body;
        if (body[0] == WITHDRAW) _withdraw(body[1:]);
        else if (body[0] == SET_HOST_PARAMS) _setHostParams(body[1:]);
        else revert UnknownAction(body[0]);
    }

    function _withdraw(bytes calldata params) internal virtual;

    function _setHostParams(bytes calldata params) internal virtual;
}
