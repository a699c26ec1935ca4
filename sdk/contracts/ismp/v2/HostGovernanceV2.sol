// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {StateCommitment, StateMachineHeight} from "@hyperbridge/core/contracts/interfaces/IConsensus.sol";
import {IApp} from "@hyperbridge/core-v2/contracts/interfaces/IApp.sol";
import {IConsensusV2} from "@hyperbridge/core-v2/contracts/interfaces/IConsensusV2.sol";
import {IHandlerV2} from "@hyperbridge/core-v2/contracts/interfaces/IHandlerV2.sol";
import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {HostSettings} from "../HostCore.sol";
import {HostMessages} from "../HostMessages.sol";
import {HostLedgerV2} from "./HostLedgerV2.sol";

struct WithdrawParams {
    address beneficiary;
    uint256 amount;
    /// Zero for native coin.
    address token;
}

/// A version 2 host's parameters, epochs and revenue. Its `HostParams` are `HostSettings`, with nothing added.
abstract contract HostGovernanceV2 is HostLedgerV2, HostMessages {
    /// The id of the hub's validator set.
    uint256 public currentEpoch;
    /// Who brought the news of each set.
    mapping(uint256 authoritySetId => address) public relayerOf;

    event HostParamsUpdated(HostSettings oldParams, HostSettings newParams);
    event HostWithdrawal(uint256 amount, address beneficiary, address token);
    event NewEpoch(uint256 indexed authoritySetId, address indexed relayer);

    function initialize(HostSettings memory params) external {
        _requireCaller(_settings.admin);
        if (_settings.handler != address(0)) revert UnauthorizedAction();
        _setParams(params);
    }

    function updateHostParams(HostSettings memory params) external adminOr(_settings.hostManager) {
        emit HostParamsUpdated(_settings, params);
        _setParams(params);
    }

    function withdraw(WithdrawParams calldata params) external {
        _requireCaller(_settings.hostManager);
        if (params.token == address(0)) _payCoin(params.beneficiary, params.amount);
        else SafeERC20.safeTransfer(IERC20(params.token), params.beneficiary, params.amount);
        emit HostWithdrawal(params.amount, params.beneficiary, params.token);
    }

    function recordEpoch(uint256 authoritySetId, address relayer) external onlyHandler {
        if (authoritySetId <= currentEpoch) return;
        currentEpoch = authoritySetId;
        relayerOf[authoritySetId] = relayer;
        emit NewEpoch(authoritySetId, relayer);
    }

    /// It is free, and payable only because the interface is.
    function stateMachineCommitment(StateMachineHeight calldata key) external payable returns (StateCommitment memory) {
        return _stateCommitments[key.stateMachineId][key.height];
    }

    function hostParams() external view returns (HostSettings memory) {
        return _settings;
    }

    function _setParams(HostSettings memory params) private {
        _requireNoFeesStranded(params.feeToken);
        _configure(params, type(IHandlerV2).interfaceId, type(IApp).interfaceId, type(IConsensusV2).interfaceId);
    }
}
