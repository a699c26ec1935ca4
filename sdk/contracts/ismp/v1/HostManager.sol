// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IApp, IncomingPostRequest} from "@hyperbridge/core/contracts/interfaces/IApp.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {HostGovernance, HostParams, WithdrawParams} from "./HostGovernance.sol";

/// Carries out the hub's orders to a host. A body is one byte for the action, then its parameters.
/// It sends nothing, so it needs no other callback.
contract HostManager is ERC165 {
    bytes1 private constant WITHDRAW = 0x00;
    bytes1 private constant SET_HOST_PARAMS = 0x01;

    HostGovernance private immutable _host;

    error UnauthorizedAction();
    error UnknownAction(bytes1 action);

    constructor(HostGovernance host_) {
        _host = host_;
    }

    function onAccept(IncomingPostRequest calldata incoming) external {
        if (msg.sender != address(_host)) revert UnauthorizedAction();
        if (!Bytes.equal(incoming.request.source, _host.hyperbridge())) revert UnauthorizedAction();
        bytes calldata body = incoming.request.body;
        if (body[0] == WITHDRAW) _host.withdraw(abi.decode(body[1:], (WithdrawParams)));
        else if (body[0] == SET_HOST_PARAMS) _host.updateHostParams(abi.decode(body[1:], (HostParams)));
        else revert UnknownAction(body[0]);
    }

    function supportsInterface(bytes4 id) public view override returns (bool) {
        return id == type(IApp).interfaceId || super.supportsInterface(id);
    }
}
