// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {
    IntermediateState,
    StateCommitment,
    StateMachineHeight
} from "@hyperbridge/core/contracts/interfaces/IConsensus.sol";
import {FrozenStatus} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {StateMachine} from "@hyperbridge/core/contracts/libraries/StateMachine.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {ERC165Checker} from "@openzeppelin/contracts/utils/introspection/ERC165Checker.sol";
import {Strings} from "@openzeppelin/contracts/utils/Strings.sol";

/// The parameters that every version of the host has.
struct HostSettings {
    address feeToken;
    address admin;
    address handler;
    address hostManager;
    address uniswapV2;
    uint256 unStakingPeriod;
    uint256 challengePeriod;
    address consensusClient;
    uint256[] stateMachines;
    bytes hyperbridge;
}

/// A host's settings and its view of the hub, which are the same in every version.
/// Inherit it right after the version's message mappings: its first four slots follow theirs.
abstract contract HostCore {
    mapping(uint256 id => mapping(uint256 height => StateCommitment)) internal _stateCommitments;
    mapping(uint256 id => mapping(uint256 height => uint256)) private _updateTimes;
    mapping(uint256 id => uint256) public latestStateMachineHeight;
    mapping(uint256 id => mapping(uint256 height => address fisherman)) public vetoes;

    HostSettings internal _settings;
    FrozenStatus public frozen;
    bytes public consensusState;
    uint256 public consensusUpdateTime;

    event StateMachineUpdated(string stateMachineId, uint256 height);
    event StateCommitmentVetoed(
        string stateMachineId, uint256 height, StateCommitment stateCommitment, address indexed fisherman
    );
    event HostFrozen(FrozenStatus status);

    error UnauthorizedAction();
    error FrozenHost();
    error InvalidHostManager();
    error InvalidHandler();
    error InvalidConsensusClient();
    error InvalidHyperbridgeId();
    error InvalidStateMachinesLength();
    error InvalidUnstakingPeriod();

    modifier onlyHandler() {
        _requireCaller(_settings.handler);
        _;
    }

    modifier adminOr(address caller) {
        if (msg.sender != caller) _requireCaller(_settings.admin);
        _;
    }

    modifier notFrozen() {
        if (frozen == FrozenStatus.Outgoing || frozen == FrozenStatus.All) revert FrozenHost();
        _;
    }

    /// Starts the consensus client from a trusted state, or restarts one that has expired.
    function setConsensusState(
        bytes calldata state,
        StateMachineHeight calldata key,
        StateCommitment calldata commitment
    ) external {
        _requireCaller(_settings.admin);
        _storeConsensusState(state);
        _storeCommitment(key, commitment);
    }

    function setFrozenState(FrozenStatus status) external adminOr(_settings.handler) {
        frozen = status;
        emit HostFrozen(status);
    }

    function storeConsensusState(bytes calldata state) external onlyHandler {
        _storeConsensusState(state);
    }

    function storeStateMachineCommitment(StateMachineHeight calldata key, StateCommitment calldata commitment)
        external
        onlyHandler
    {
        _storeCommitment(key, commitment);
    }

    /// A new state, and those of its commitments that are for an enabled state machine and above its latest.
    function storeConsensusUpdate(bytes calldata state, IntermediateState[] calldata states) external onlyHandler {
        _storeConsensusState(state);
        for (uint256 i = 0; i < states.length; ++i) {
            IntermediateState calldata next = states[i];
            uint256 latest = latestStateMachineHeight[next.stateMachineId];
            if (latest == 0 || next.height <= latest) continue;
            _storeCommitment(StateMachineHeight(next.stateMachineId, next.height), next.commitment);
        }
    }

    function deleteStateMachineCommitment(StateMachineHeight calldata key, address fisherman) external onlyHandler {
        (uint256 id, uint256 height) = (key.stateMachineId, key.height);
        StateCommitment memory commitment = _stateCommitments[id][height];
        delete _stateCommitments[id][height];
        delete _updateTimes[id][height];
        if (latestStateMachineHeight[id] == height) latestStateMachineHeight[id] = 1;
        vetoes[id][height] = fisherman;
        emit StateCommitmentVetoed(_stateMachineName(id), height, commitment, fisherman);
    }

    /// All that the handler needs for a consensus update. Each call into a large contract is slow to interpret.
    function consensusView() external view returns (FrozenStatus, bool isExpired, address client, bytes memory state) {
        isExpired = block.timestamp - consensusUpdateTime >= _settings.unStakingPeriod;
        return (frozen, isExpired, _settings.consensusClient, consensusState);
    }

    /// All that the handler needs to check a proof. Others may have to pay to read a commitment.
    function commitmentView(StateMachineHeight calldata key)
        external
        view
        onlyHandler
        returns (FrozenStatus, bool isChallengeOver, StateCommitment memory)
    {
        isChallengeOver = block.timestamp - _updateTimes[key.stateMachineId][key.height] >= _settings.challengePeriod;
        return (frozen, isChallengeOver, _stateCommitments[key.stateMachineId][key.height]);
    }

    function stateMachineCommitmentUpdateTime(StateMachineHeight calldata key) external view returns (uint256) {
        return _updateTimes[key.stateMachineId][key.height];
    }

    function admin() external view returns (address) {
        return _settings.admin;
    }

    function hyperbridge() external view returns (bytes memory) {
        return _settings.hyperbridge;
    }

    function consensusClient() external view returns (address) {
        return _settings.consensusClient;
    }

    function challengePeriod() external view returns (uint256) {
        return _settings.challengePeriod;
    }

    function unStakingPeriod() external view returns (uint256) {
        return _settings.unStakingPeriod;
    }

    function timestamp() external view returns (uint256) {
        return block.timestamp;
    }

    function host() public view returns (bytes memory) {
        return StateMachine.evm(block.chainid);
    }

    /// The interface ids differ between versions.
    function _configure(HostSettings memory settings, bytes4 handlerId, bytes4 appId, bytes4 consensusId) internal {
        if (!ERC165Checker.supportsInterface(settings.hostManager, appId)) revert InvalidHostManager();
        if (!ERC165Checker.supportsInterface(settings.handler, handlerId)) revert InvalidHandler();
        if (!ERC165Checker.supportsInterface(settings.consensusClient, consensusId)) revert InvalidConsensusClient();
        if (settings.hyperbridge.length < 4) revert InvalidHyperbridgeId();
        if (settings.stateMachines.length == 0) revert InvalidStateMachinesLength();
        if (settings.unStakingPeriod < 1 days) revert InvalidUnstakingPeriod();

        _settings = settings;
        for (uint256 i = 0; i < settings.stateMachines.length; ++i) {
            uint256 id = settings.stateMachines[i];
            // A height other than zero is what enables a state machine.
            if (latestStateMachineHeight[id] == 0) latestStateMachineHeight[id] = 1;
        }
    }

    function _requireCaller(address caller) internal view {
        if (msg.sender != caller) revert UnauthorizedAction();
    }

    function _storeConsensusState(bytes calldata state) private {
        consensusState = state;
        consensusUpdateTime = block.timestamp;
    }

    function _storeCommitment(StateMachineHeight memory key, StateCommitment calldata commitment) private {
        _stateCommitments[key.stateMachineId][key.height] = commitment;
        _updateTimes[key.stateMachineId][key.height] = block.timestamp;
        latestStateMachineHeight[key.stateMachineId] = key.height;
        emit StateMachineUpdated(_stateMachineName(key.stateMachineId), key.height);
    }

    /// The hub's id, with `id` in place of its four digits.
    function _stateMachineName(uint256 id) private view returns (string memory) {
        bytes memory hub = _settings.hyperbridge;
        return string.concat(string(Bytes.slice(hub, 0, hub.length - 4)), Strings.toString(id));
    }
}
