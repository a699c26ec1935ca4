// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IApp} from "@hyperbridge/core-v2/contracts/interfaces/IApp.sol";
import {HostSettings} from "../HostCore.sol";
import {HostManagerCore} from "../HostManagerCore.sol";
import {HostGovernanceV2, WithdrawParams} from "./HostGovernanceV2.sol";

/// The manager of a version 2 host.
contract HostManagerV2 is HostManagerCore {
    constructor(address payable host_) HostManagerCore(host_) {}

    function supportsInterface(bytes4 id) public view override returns (bool) {
        return id == type(IApp).interfaceId || super.supportsInterface(id);
    }

    function _withdraw(bytes calldata params) internal override {
        HostGovernanceV2(_host).withdraw(abi.decode(params, (WithdrawParams)));
    }

    function _setHostParams(bytes calldata params) internal override {
        HostGovernanceV2(_host).updateHostParams(abi.decode(params, (HostSettings)));
    }
}
