// SPDX-License-Identifier: MIT
// One deployment, compiled together.
// solhint-disable one-contract-per-file
pragma solidity ^0.8.24;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {YarLib} from "crossyard/contracts/yar/YarLib.sol";

// The selectors and events of YAR's deployed contracts, and no others. Nothing here stops a repeat.

abstract contract Relayed {
    address public immutable relayer;

    modifier onlyRelayer() {
        require(msg.sender == relayer, "only relayer!");
        _;
    }

    constructor(address relayer_) {
        relayer = relayer_;
    }
}

contract BaselineRequest is Relayed {
    address public feeToken;
    uint256 public nonce;
    mapping(address payer => mapping(address sender => mapping(bytes32 hash => bool))) public approvals;

    event Send(YarLib.YarTX yarTx);
    event Deposit(address depositor, address feesToken, uint256 amount);
    event Approve(address account, uint256 initialChainId, address spender, uint256 amount);

    constructor(address relayer_) Relayed(relayer_) {}

    function deposit(uint256 amount) external payable {
        require(msg.value == amount, "amount!");
        Address.sendValue(payable(relayer), amount);
        emit Deposit(msg.sender, feeToken, amount);
    }

    function approve(address spender, uint256 amount) external {
        emit Approve(msg.sender, block.chainid, spender, amount);
    }

    function send(YarLib.YarTX memory yarTx) external returns (YarLib.YarTX memory) {
        yarTx._nonce = nonce++;
        emit Send(yarTx);
        return yarTx;
    }
}

contract BaselineResponse is Relayed {
    YarLib.YarTX private _current;

    constructor(address relayer_) Relayed(relayer_) {}

    function deliver(YarLib.YarTX calldata yarTx) external payable onlyRelayer {
        _current = yarTx;
        // The target may have no code.
        // solhint-disable-next-line avoid-low-level-calls
        (bool success, bytes memory result) = yarTx.target.call{value: msg.value}(yarTx.data);
        if (!success) LowLevelCall.bubbleRevert(result);
        delete _current;
    }

    function trustedYarTx() external view returns (YarLib.YarTX memory) {
        return _current;
    }
}

contract BaselineHub is Relayed {
    struct Wrapped {
        YarLib.YarTX yarTx;
        uint8 status;
        uint256 lockedFees;
        uint256 usedFees;
        bytes32 initialTxHash;
        bytes32 targetTxHash;
    }

    // The slot that it has in our hub, whose code this replaces.
    uint256 public feesRatio;
    uint256 public totalLockedFees;
    uint256 public feesBalance;
    uint256 public earnedFees;
    mapping(address account => uint256) public deposits;
    mapping(address account => mapping(uint256 chainId => mapping(address spender => uint256))) public allowance;
    mapping(bytes32 id => Wrapped) public wrappedYarTXs;

    event CreateTransaction(YarLib.YarTX yarTx, bytes32 yarTxHash);
    event ExecuteTransaction(YarLib.YarTX yarTx, bytes32 yarTxHash);
    event CommitTransaction(YarLib.YarTX yarTx, bytes32 yarTxHash, uint8 status, uint256 used, uint256 returned);
    event Deposit(address account, uint256 amount);
    event Approve(address account, uint256 chainId, address spender, uint256 amount);
    event EarnedFees(uint256 amount);

    constructor(address relayer_) Relayed(relayer_) {}

    receive() external payable {}

    function deposit(address account, uint256 amount) external onlyRelayer {
        deposits[account] += amount;
        emit Deposit(account, amount);
    }

    function approve(address account, uint256 chainId, address spender, uint256 amount) external onlyRelayer {
        allowance[account][chainId][spender] = amount;
        emit Approve(account, chainId, spender, amount);
    }

    function createTransaction(YarLib.YarTX calldata yarTx, bytes32 initialTxHash) external onlyRelayer {
        wrappedYarTXs[getYarTxHash(yarTx)] = Wrapped(yarTx, 1, 0, 0, initialTxHash, 0);
        emit CreateTransaction(yarTx, getYarTxHash(yarTx));
    }

    function executeTransaction(YarLib.YarTX calldata yarTx, uint256 amount) external onlyRelayer {
        Wrapped storage wrapped = wrappedYarTXs[getYarTxHash(yarTx)];
        require(wrapped.status == 1, "only WaitForPay!");
        deposits[yarTx.payer] -= amount;
        if (yarTx.payer != yarTx.sender) allowance[yarTx.payer][yarTx.initialChainId][yarTx.sender] -= amount;
        totalLockedFees += amount;
        (wrapped.status, wrapped.lockedFees) = (2, amount);
        emit ExecuteTransaction(yarTx, getYarTxHash(yarTx));
    }

    function completeTransaction(YarLib.YarTX calldata yarTx, bytes32 targetTxHash, uint256 used) external {
        _commit(yarTx, 3, targetTxHash, used);
    }

    function rejectTransaction(YarLib.YarTX calldata yarTx, bytes32 targetTxHash, uint256 used) external {
        _commit(yarTx, 4, targetTxHash, used);
    }

    function withdraw(uint256 amount) external {
        deposits[msg.sender] -= amount;
        Address.sendValue(payable(msg.sender), amount);
    }

    function withdrawFees(uint256 amount) external onlyRelayer {
        feesBalance -= amount;
        Address.sendValue(payable(relayer), amount);
    }

    function setFeesRatio(uint256 ratio) external onlyRelayer {
        feesRatio = ratio;
    }

    function getYarTxHash(YarLib.YarTX calldata yarTx) public pure returns (bytes32) {
        return YarLib.id(yarTx);
    }

    function _commit(YarLib.YarTX calldata yarTx, uint8 status, bytes32 targetTxHash, uint256 used)
        private
        onlyRelayer
    {
        Wrapped storage wrapped = wrappedYarTXs[getYarTxHash(yarTx)];
        require(wrapped.status == 2, "only on progress can updated!");
        (wrapped.status, wrapped.usedFees, wrapped.targetTxHash) = (status, used, targetTxHash);
        totalLockedFees -= wrapped.lockedFees;
        deposits[yarTx.payer] += wrapped.lockedFees - used;
        feesBalance += used;
        earnedFees += (used * feesRatio) / (10_000 + feesRatio);
        emit EarnedFees((used * feesRatio) / (10_000 + feesRatio));
        emit CommitTransaction(yarTx, getYarTxHash(yarTx), status, used, wrapped.lockedFees - used);
    }
}
