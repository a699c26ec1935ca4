// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IApp} from "@hyperbridge/core/contracts/interfaces/IApp.sol";
import {IConsensus, StateCommitment, StateMachineHeight} from "@hyperbridge/core/contracts/interfaces/IConsensus.sol";
import {IHandler} from "@hyperbridge/core/contracts/interfaces/IHandler.sol";
import {BitMaps} from "@openzeppelin/contracts/utils/structs/BitMaps.sol";
import {HostSettings} from "../HostCore.sol";
import {HostMessages} from "../HostMessages.sol";
import {HostLedger} from "./HostLedger.sol";

struct PerByteFee {
    bytes32 stateIdHash;
    uint256 perByteFee;
}

struct HostParams {
    uint256 defaultTimeout;
    uint256 defaultPerByteFee;
    uint256 stateCommitmentFee;
    address feeToken;
    address admin;
    address handler;
    address hostManager;
    address uniswapV2;
    uint256 unStakingPeriod;
    uint256 challengePeriod;
    address consensusClient;
    uint256[] stateMachines;
    PerByteFee[] perByteFees;
    bytes hyperbridge;
}

struct WithdrawParams {
    address beneficiary;
    uint256 amount;
    bool native;
}

/// A version 1 host's parameters, protocol fees and revenue.
abstract contract HostGovernance is HostLedger, HostMessages {
    /// The hash of each outgoing message's ABI encoding, which unlike its commitment fixes where each
    /// field ends. The hub reads this slot too.
    mapping(bytes32 commitment => bytes32) public messageDigests;
    mapping(bytes source => BitMaps.BitMap) internal _acceptedNonces;

    uint256 public stateCommitmentFee;
    uint256 internal _minimumTimeout;
    uint256 private _defaultPerByteFee;
    PerByteFee[] private _perByteFees;

    event HostParamsUpdated(HostParams oldParams, HostParams newParams);
    event HostWithdrawal(uint256 amount, address beneficiary, bool native);
    event StateCommitmentRead(address indexed caller, uint256 fee);

    function updateHostParams(HostParams memory params) external adminOr(_settings.hostManager) {
        emit HostParamsUpdated(hostParams(), params);
        _setParams(params);
    }

    function withdraw(WithdrawParams calldata params) external {
        _requireCaller(_settings.hostManager);
        if (params.native) _payCoin(params.beneficiary, params.amount);
        else _pay(params.beneficiary, params.amount);
        emit HostWithdrawal(params.amount, params.beneficiary, params.native);
    }

    /// Everyone but the handler pays `stateCommitmentFee`.
    function stateMachineCommitment(StateMachineHeight calldata key) external payable returns (StateCommitment memory) {
        if (msg.sender != _settings.handler) {
            _collect(stateCommitmentFee);
            emit StateCommitmentRead(msg.sender, stateCommitmentFee);
        }
        return _stateCommitments[key.stateMachineId][key.height];
    }

    function chainId() external view returns (uint256) {
        return block.chainid;
    }

    function perByteFee(bytes memory dest) public view returns (uint256) {
        bytes32 id = keccak256(dest);
        for (uint256 i = 0; i < _perByteFees.length; ++i) {
            PerByteFee storage entry = _perByteFees[i];
            if (entry.stateIdHash == id && entry.perByteFee != 0) return entry.perByteFee;
        }
        return _defaultPerByteFee;
    }

    function hostParams() public view returns (HostParams memory params) {
        params.defaultTimeout = _minimumTimeout;
        params.defaultPerByteFee = _defaultPerByteFee;
        params.stateCommitmentFee = stateCommitmentFee;
        params.feeToken = _settings.feeToken;
        params.admin = _settings.admin;
        params.handler = _settings.handler;
        params.hostManager = _settings.hostManager;
        params.uniswapV2 = _settings.uniswapV2;
        params.unStakingPeriod = _settings.unStakingPeriod;
        params.challengePeriod = _settings.challengePeriod;
        params.consensusClient = _settings.consensusClient;
        params.stateMachines = _settings.stateMachines;
        params.perByteFees = _perByteFees;
        params.hyperbridge = _settings.hyperbridge;
    }

    function _setParams(HostParams memory params) internal {
        _requireNoFeesStranded(params.feeToken);
        _configure(
            _commonSettings(params), type(IHandler).interfaceId, type(IApp).interfaceId, type(IConsensus).interfaceId
        );
        _minimumTimeout = params.defaultTimeout;
        _defaultPerByteFee = params.defaultPerByteFee;
        stateCommitmentFee = params.stateCommitmentFee;
        delete _perByteFees;
        for (uint256 i = 0; i < params.perByteFees.length; ++i) _perByteFees.push(params.perByteFees[i]);
    }

    function _commonSettings(HostParams memory params) private pure returns (HostSettings memory) {
        return HostSettings({
            feeToken: params.feeToken,
            admin: params.admin,
            handler: params.handler,
            hostManager: params.hostManager,
            uniswapV2: params.uniswapV2,
            unStakingPeriod: params.unStakingPeriod,
            challengePeriod: params.challengePeriod,
            consensusClient: params.consensusClient,
            stateMachines: params.stateMachines,
            hyperbridge: params.hyperbridge
        });
    }
}
