// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IApp} from "@hyperbridge/core/contracts/interfaces/IApp.sol";
import {HostManagerCore} from "../HostManagerCore.sol";
import {HostGovernance, HostParams, WithdrawParams} from "./HostGovernance.sol";

/// The manager of a version 1 host.
contract HostManager is HostManagerCore {
    constructor(address payable host_) HostManagerCore(host_) {}

    function supportsInterface(bytes4 id) public view override returns (bool) {
        return id == type(IApp).interfaceId || super.supportsInterface(id);
    }

    function _withdraw(bytes calldata params) internal override {
        HostGovernance(_host).withdraw(abi.decode(params, (WithdrawParams)));
    }

    function _setHostParams(bytes calldata params) internal override {
        HostGovernance(_host).updateHostParams(abi.decode(params, (HostParams)));
    }
}
